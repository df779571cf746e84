package org.gemtrack.calibration;

import java.util.Arrays;
import java.util.Map;
import org.gemtrack.event.Pad;
import org.jspecify.annotations.Nullable;

/** Finds the tallies of one layer's channels. Small numbers are looked up in arrays, which stay in the processor's cache. */
final class ChannelIndex {
    private static final int SMALL = 1024;

    private final Map<Pad, Tally> pads;

    /** By chip and by channel, each plus one, so that {@link Pad#NONE} has a place. */
    private final @Nullable Tally[][] near = new Tally[SMALL + 1][0];

    ChannelIndex(Map<Pad, Tally> pads) {
        this.pads = pads;
    }

    Tally tally(int chip, int channel) {
        int row = place(chip), column = place(channel);
        Tally known = row < 0 || column < 0 || column >= near[row].length ? null : near[row][column];
        if (known != null) {
            return known;
        }
        Tally tally = LayerSpectra.tally(pads, new Pad(chip, channel));
        if (row >= 0 && column >= 0) {
            near[row] = column < near[row].length ? near[row] : Arrays.copyOf(near[row], column + 1);
            near[row][column] = tally;
        }
        return tally;
    }

    private static int place(int number) {
        return number == Pad.NONE ? 0 : number >= 0 && number < SMALL ? number + 1 : -1;
    }
}
