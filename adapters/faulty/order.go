package faulty

import (
	"github.com/ccspec/ccspec/adapters"
	"github.com/ccspec/ccspec/reference/cc"
)

var (
	_ = fault("ms-alerts-after-connect", "ms.order.of-steps", "follows its CONNECT with an ALERTING", alertsAfterConnect(cc.Uplink))
	_ = fault("network-alerts-after-connect", "network.order.of-steps", "follows its CONNECT with an ALERTING", alertsAfterConnect(cc.Downlink))
)

func alertsAfterConnect(d cc.Direction) wrapper {
	return around(func(request adapters.Request, stack adapters.Stack) (adapters.Reply, error) {
		reply, err := stack.Do(request)
		if request.Op != adapters.OpUser || request.Originating != (d == cc.Downlink) {
			return reply, err
		}
		for _, octets := range reply.L3 {
			if m, _ := cc.Parse(octets, d); m.Type == cc.Connect {
				late := cc.New(d, cc.Alerting, m.TI)
				if d == cc.Uplink {
					late.Sequence = (m.Sequence + 1) % 4 // N(SD)
				}
				reply.L3 = append(reply.L3, late.Bytes())
			}
		}
		return reply, err
	})
}
