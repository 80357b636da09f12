#!/usr/bin/env python3
"""A ccspec adapter in the ms role, around a small speech-only phone.

Keep serve() and put your stack in the place of Phone.
"""
import json
import sys

ALERTING, CALL_PROCEEDING, PROGRESS, SETUP, CONNECT, CALL_CONFIRMED, CONNECT_ACK = 1, 2, 3, 5, 7, 8, 0x0F
DISCONNECT, RELEASE_COMPLETE, RELEASE, STATUS_ENQUIRY, STATUS = 0x25, 0x2A, 0x2D, 0x34, 0x3D
RECEIVED, CONNECTING, ACTIVE, DISCONNECTING, RELEASING = 7, 8, 10, 11, 19  # call states
SETUP_IEIS = bytes.fromhex("04 19 1c 1e 2f 34 3a 41 5c 5d 5e 6d 74 75 7c 7d 7e")
TIMER = 30_000  # T305, T308 and T313, in ms


def cause(value):
    return bytes([2, 0xE0, 0x80 | value])


def elements(body):
    """Yields the IEI and the value of each optional element of codeset 0."""
    skip = False
    while body and body[0] & 0xF8 != 0x90:  # a locking shift ends codeset 0
        size = 1 if body[0] & 0x80 else 2 if body[0] == 0x34 else 2 + sum(body[1:2])
        if not skip:
            yield body[0], body[2:size]
        skip, body = body[0] & 0xF8 == 0x98, body[size:]


def sound(kind, body):
    """Checks the mandatory elements, and that no other demands comprehension (TS 24.008 8.5)."""
    if kind in (DISCONNECT, PROGRESS, STATUS):
        rest = 1 + sum(body[:1]) + (kind == STATUS)
        if len(body) < max(rest, 3) or body[0] < 2 or body[1] & 0x0F not in (0, 1, 2, 3, 4, 5, 7, 10):
            return False
        body = body[rest:]
    return all(iei > 0x0F or (iei, kind) == (8, RELEASE) for iei, _ in elements(body))


class Phone:
    def __init__(self):
        self.calls, self.timers, self.now, self.sent = {}, {}, 0, []

    def send(self, ti, kind, body=b"", state=None, then=None):
        """Sends a message. Enters state (0 ends the call), and calls then() after TIMER."""
        self.sent.append(bytes([ti << 4 ^ 0x83, kind]) + body)
        if state is not None:
            self.enter(ti, state, then)

    def enter(self, ti, state, then=None):
        self.calls[ti], self.timers[ti] = state, (self.now + TIMER, then)
        self.calls = {key: value for key, value in self.calls.items() if value}

    def disconnect(self, ti, value):
        self.send(ti, DISCONNECT, cause(value), DISCONNECTING, lambda: self.release(ti, b"\x08" + cause(value)))

    def release(self, ti, body=b""):
        self.send(ti, RELEASE, body, RELEASING, lambda: self.send(ti, RELEASE, body, RELEASING, lambda: self.enter(ti, 0)))

    def refuse(self, ti, value):
        self.send(ti, RELEASE_COMPLETE, b"\x08" + cause(value), 0)

    def status(self, ti, value):
        self.send(ti, STATUS, cause(value) + bytes([0xC0 | self.calls.get(ti, 0)]))

    def setup(self, ti, body):
        found = [(iei, value) for iei, value in elements(body) if iei in SETUP_IEIS or iei <= 0x0F or iei >> 4 == 0xD]
        repeat = found.pop(0)[0] if found and found[0][0] >> 4 == 0xD else None
        bearers = [value for iei, value in found if iei == 4]
        if any(iei <= 0x0F for iei, _ in found[len(bearers):]) or any(iei != 4 for iei, _ in found[:len(bearers)]):
            self.refuse(ti, 96)
        elif repeat not in ((0xD1, 0xD2, 0xD4) if len(bearers) > 1 else (None,)):
            self.status(ti, 100)
        elif len(bearers) > 1 or any(not bc or bc[0] & 0x1F or bc[-1] < 0x80 for bc in bearers):
            self.refuse(ti, 88)
        elif self.calls:
            self.refuse(ti, 17)
        else:
            self.send(ti, CALL_CONFIRMED, b"" if bearers else b"\x04\x01\xa0")
            self.send(ti, ALERTING, state=RECEIVED)

    def receive(self, message):
        if len(message) < 2 or message[0] & 0x0F != 3:
            return
        ti, kind, body = message[0] >> 4, message[1], message[2:]
        state = self.calls.get(ti)
        if ti & 7 == 7:  # an extended transaction identifier
            if message[1] & 0x80 and body[:1] == bytes([SETUP]):
                self.sent.append(bytes([message[0] ^ 0x80, message[1], RELEASE_COMPLETE, 8]) + cause(81))
        elif kind == SETUP:
            if not state and ti < 8:
                self.setup(ti, body)
        elif kind == RELEASE_COMPLETE or (kind, state) == (RELEASE, RELEASING):
            self.enter(ti, 0)
        elif not state:
            self.refuse(ti, 81)
        elif kind in (ALERTING, CALL_PROCEEDING, CONNECT) or (kind, state) == (DISCONNECT, RELEASING) \
                or (kind == CONNECT_ACK and state != CONNECTING):
            self.status(ti, 98)
        elif kind == DISCONNECT:
            self.release(ti, b"" if sound(kind, body) else b"\x08" + cause(96))
        elif kind == RELEASE:
            self.send(ti, RELEASE_COMPLETE, b"" if sound(kind, body) else b"\x08" + cause(96), 0)
        elif kind not in (CONNECT_ACK, PROGRESS, STATUS, STATUS_ENQUIRY):
            self.status(ti, 97)
        elif not sound(kind, body):
            self.status(ti, 96)
        elif kind == STATUS_ENQUIRY:
            self.status(ti, 30)
        elif kind != STATUS:
            self.enter(ti, ACTIVE if kind == CONNECT_ACK else state)

    def user(self, action, ti):
        if action == "answer" and self.calls.get(ti) == RECEIVED:
            self.send(ti, CONNECT, state=CONNECTING, then=lambda: self.disconnect(ti, 102))
        elif action == "hangup" and self.calls.get(ti) in (RECEIVED, CONNECTING, ACTIVE):
            self.disconnect(ti, 16)

    def advance(self, ms):
        until = self.now + ms
        while due := [(when, ti) for ti, (when, then) in self.timers.items() if then and when <= until]:
            self.now, ti = min(due)
            self.timers[ti][1]()
        self.now = until


def serve():
    phone = Phone()
    for line in sys.stdin:
        request = json.loads(line)
        op, reply = request["op"], {"id": request["id"]}
        if op == "hello":
            reply.update(protocol=1, name="example-python", version="1", roles=["ms"], clock="virtual", profile="speech-only")
        elif op == "reset":
            phone = Phone()
        elif op == "l3":
            phone.receive(bytes.fromhex(request["hex"]))
        elif op == "advance":
            phone.advance(request.get("ms", 0))
        elif op == "user" and request["action"] in ("answer", "hangup"):
            phone.user(request["action"], request.get("ti", 0))
        else:
            reply["unsupported"] = True
        reply["l3"], phone.sent = [message.hex() for message in phone.sent], []
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    serve()
