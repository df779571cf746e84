package org.gemtrack.calibration;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.gemtrack.event.Pad;
import org.jspecify.annotations.Nullable;

/**
 * Takes one layer's hits to their channels' tallies. Those of all layers do not fit the processor's cache, so hits wait
 * here until there are several for each channel.
 */
final class ChannelQueue {
    private static final int ROOM = 8192;

    /** Chips and channels with smaller numbers are looked up in arrays. */
    private static final int SMALL = 1024;

    private static final @Nullable Tally[] NONE = {};

    /** The reals of each hit. */
    private static final int U = 0, V = 1, ENERGY = 2, CORRECTION = 3, EACH = 4;

    private Map<Pad, Tally> tallies = new HashMap<>();

    /** By chip and by channel, each plus one, so that {@link Pad#NONE} has a place. */
    private final @Nullable Tally[][] near = new Tally[SMALL + 1][0];

    private final long[] pads = new long[ROOM];
    private final boolean[] strays = new boolean[ROOM];
    private final double[] reals = new double[EACH * ROOM];
    private int size;
    /** Returns the tallies so far, and begins new ones. */
    Map<Pad, Tally> take() {
        flush();
        Map<Pad, Tally> all = tallies;
        all.keySet().stream()
                .mapToInt(pad -> place(pad.chip()))
                .filter(row -> row >= 0)
                .forEach(row -> near[row] = NONE);
        tallies = new HashMap<>();
        return all;
    }

    /** The place is NaN if it is not known, and the energy is zero if it belongs in no spectrum. */
    void add(long pad, double u, double v, boolean stray, double energy, double correction) {
        reals[EACH * size + U] = u;
        reals[EACH * size + V] = v;
        reals[EACH * size + ENERGY] = energy;
        reals[EACH * size + CORRECTION] = correction;
        strays[size] = stray;
        pads[size++] = pad;
        if (size == ROOM) {
            flush();
        }
    }

    private void flush() {
        for (int k = 0; k < size; k++) {
            Tally tally = tally(pads[k]);
            tally.count(strays[k]);
            tally.locate(reals[EACH * k + U], reals[EACH * k + V]);
            if (reals[EACH * k + ENERGY] > 0) {
                tally.fill(reals[EACH * k + ENERGY], reals[EACH * k + CORRECTION]);
            }
        }
        size = 0;
    }

    /** Returns a channel's tally, and makes it if there is none. */
    Tally tally(long pad) {
        int row = place(Pad.chip(pad)), column = place(Pad.channel(pad));
        Tally known = row < 0 || column < 0 || column >= near[row].length ? null : near[row][column];
        if (known != null) {
            return known;
        }
        Tally tally = LayerSpectra.tally(tallies, Pad.of(pad));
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
