package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.gemtrack.event.Pad;

/** The numbers that layers, chips and channels have in some hits, to tell a mistyped one by. They add in any order. */
public final class Numbering implements Serializable {

    /** By layer: the least and the greatest chip, and the same of channels. */
    private final Map<Integer, int[]> ranges = new HashMap<>();

    public void add(int layer, Pad pad) {
        int chip = pad.chip(), channel = pad.channel();
        int[] range = ranges.computeIfAbsent(layer, unused -> new int[] {chip, chip, channel, channel});
        range[0] = Math.min(range[0], chip);
        range[1] = Math.max(range[1], chip);
        range[2] = Math.min(range[2], channel);
        range[3] = Math.max(range[3], channel);
    }

    public void add(Numbering other) {
        other.ranges.forEach((layer, range) -> {
            add(layer, new Pad(range[0], range[2]));
            add(layer, new Pad(range[1], range[3]));
        });
    }

    /**
     * Returns why a channel cannot exist, if it cannot.
     *
     * @param strict whether the hits bound the numbers that the rules leave open. A narrow beam shows only some.
     */
    public Optional<String> fault(int layer, Pad pad, LayerCalibration.Rules rules, boolean strict) {
        int[] range = ranges.get(layer);
        if (range == null) {
            return Optional.of("the data have no layer " + layer);
        }
        return fault("chip", pad.chip(), rules.chips(), range[0], range[1], strict)
                .or(() -> fault("channel", pad.channel(), rules.channels(), range[2], range[3], strict));
    }

    private static Optional<String> fault(String part, int number, int count, int least, int most, boolean strict) {
        int from = count > 0 ? Math.min(0, least) : least, to = Math.max(count - 1, most);
        return number == Pad.NONE || (count == 0 && !strict) || (number >= from && number <= to)
                ? Optional.empty()
                : Optional.of("that layer's " + part + "s run from " + (from == Pad.NONE ? 0 : from) + " to " + to);
    }
}
