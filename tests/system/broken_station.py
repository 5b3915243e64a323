"""The example station, but it never looks whether its lowest channel is in use."""

import station


class Careless(station.Station):
    def seize(self, call):
        if len(self.calls) == len(self.channels):
            return None
        self.runtime.record("seized", call=call, channel=min(self.channels))
        self.calls[call] = station.Call(min(self.channels), [])
        return self.calls[call]


station.main(Careless)
