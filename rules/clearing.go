package rules

import (
	"github.com/ccspec/ccspec/reference/bearer"
	"github.com/ccspec/ccspec/reference/cc"
	"github.com/ccspec/ccspec/reference/profile"
	"github.com/ccspec/ccspec/reference/user"
)

var (
	ruleHangup = bothShall("clearing.start", ts24008, "5.4.3.1", "5.4.2, 5.4.4",
		"When its user hangs up, a side starts clearing with DISCONNECT, or the network with a RELEASE that has a cause.")
	ruleDisconnect = bothShall("clearing.disconnect", ts24008, "5.4.4.1.2.1", "5.4.3.2",
		"A DISCONNECT gets RELEASE, and leads to the release request state.")
	msInBandClearing = shall("ms.clearing.in-band", ts24008, "5.4.4.1.1.1",
		"After a DISCONNECT with in-band information, an MS with a speech channel listens until its user hangs up, and any other sends RELEASE.")
	ruleRelease = bothShall("clearing.release", ts24008, "5.4.2, 5.4.3.3", "5.4.2, 5.4.4.1.2.2",
		"A RELEASE, with a cause or without, gets RELEASE COMPLETE and ends the call.")
	ruleReleaseCollision = bothShall("clearing.release-collision", ts24008, "5.4.5", "5.4.5",
		"When two RELEASE messages cross, the call ends with no RELEASE COMPLETE.")
	ruleReleaseComplete = bothShall("clearing.release-complete", ts24008, "5.4.2, 5.4.4.1.3", "5.4.2, 5.4.3.4",
		"A RELEASE COMPLETE, with a cause or without, ends the call in any state and gets no reply.")
	networkClearsRemote = shall("network.clearing.remote-party", ts24008, "5.4.3.2",
		"When the MS disconnects, the network clears the call towards the remote party.")
)

// clears lists the ways in which the stack may start clearing a call that exists.
func (m *Monitor) clears(causes ...cc.Cause) []option {
	if m.role == profile.RoleMS {
		return []option{sends(cc.Disconnect, causes...)}
	}
	return []option{sends(cc.Disconnect, causes...), sends(cc.Release, causes...)}
}

func (m *Monitor) hangup(c *call) {
	switch {
	case c.state == cc.DisconnectIndication && m.role == profile.RoleMS:
		m.expect(c, msInBandClearing, sends(cc.Release))
	case c.state == cc.Null || c.clearing():
		m.tolerateOrSilence(c)
	default:
		r := ruleHangup.of(m.role)
		options := m.clears()
		if c.state == cc.CallInitiated {
			options = append(options, sends(cc.ReleaseComplete))
		}
		if sent := m.expect(c, r, options...); sent != nil && sent.Type != cc.Disconnect && !holds(sent, cc.IECause) {
			m.absent(r, sent, cc.IECause, "one in the first clearing message")
		}
	}
}

func (m *Monitor) disconnectReceived(c *call) {
	atMS, wasClearing := m.role == profile.RoleMS, c.clearing()
	switch {
	case c.state == cc.ReleaseRequest, c.state == cc.DisconnectIndication && atMS:
		m.wrongState(c)
	case m.in.doubtful:
		m.tolerate(c)
	case m.in.mandatoryError:
		m.expect(c, ruleBadDisconnect.of(m.role), sends(cc.Release, cc.InvalidMandatoryIE))
	case atMS && m.mayLinger():
		m.disconnectWithTones(c)
	default:
		if m.expect(c, m.blame(ruleDisconnect.of(m.role)), sends(cc.Release)) != nil && !atMS && !wasClearing {
			m.indicated(networkClearsRemote, user.Indication{Event: user.Released})
		}
	}
}

// mayLinger reports whether the DISCONNECT offers tones, or a CCBS activation.
func (m *Monitor) mayLinger() bool {
	progress, _ := m.in.Get(cc.IEProgress)
	tones := m.in.has(cc.IEProgress) != no && cc.ProgressDescription(progress.Value[1]&0x7f) == cc.InBandInformation
	return tones || m.in.has(cc.IEAllowedActions) != no
}

func (m *Monitor) disconnectWithTones(c *call) {
	listens := perhaps
	if description, _ := m.in.Progress(); description == cc.InBandInformation && m.in.has(cc.IEProgress) == yes &&
		m.in.has(cc.IEAllowedActions) == no && c.modes.Count > 0 {
		ongoing, _ := m.others(c)
		switch {
		case c.modes.BC[c.mode].Service() != bearer.Speech || m.channel == no:
			listens = no
		case ongoing == no && c.state == cc.Active:
			listens = m.channel
		}
	}
	options := [...][]option{no: {sends(cc.Release)}, perhaps: {sends(cc.Release), silence}, yes: {silence}}[listens]
	if m.expect(c, msInBandClearing, options...) == nil && !c.lost {
		c.enter(cc.DisconnectIndication)
	}
}

func (m *Monitor) releaseReceived(c *call) {
	switch {
	case m.in.doubtful, m.in.mandatoryError && c.state == cc.ReleaseRequest:
		m.tolerate(c)
	case m.in.mandatoryError:
		m.expect(c, ruleBadRelease.of(m.role), sends(cc.ReleaseComplete, cc.InvalidMandatoryIE))
	case c.state == cc.ReleaseRequest:
		c.enter(cc.Null)
		m.expect(c, ruleReleaseCollision.of(m.role), silence)
	default:
		m.expect(c, m.blame(ruleRelease.of(m.role)), sends(cc.ReleaseComplete))
	}
}

func (m *Monitor) releaseCompleteReceived(c *call) {
	r := m.blame(ruleReleaseComplete.of(m.role))
	if m.in.mandatoryError || m.in.doubtful {
		r = ruleBadReleaseComplete.of(m.role)
	}
	c.enter(cc.Null)
	m.expect(c, r, silence)
}
