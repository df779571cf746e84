package org.gemtrack.calibration;

import java.util.Arrays;
import java.util.function.BiFunction;

/** Finds the tally of a hit's channel in one flat table, with no object made for the look-up. */
final class ChannelIndex {
    /** A place in the table has a layer, a chip, a channel, and the slot of those plus one. */
    private static final int STRIDE = 4;

    private final BiFunction<Integer, Pad, Tally> source;
    private Tally[] slots = new Tally[32];
    private int[] table = new int[2 * STRIDE * slots.length];
    private int size;

    /** Takes what gives the tally of a layer's pad, which is asked once for each. */
    ChannelIndex(BiFunction<Integer, Pad, Tally> source) {
        this.source = source;
    }

    Tally tally(int layer, int chip, int channel) {
        int place = find(table, layer, chip, channel);
        return table[place + 3] > 0 ? slots[table[place + 3] - 1] : open(place, layer, chip, channel);
    }

    /** Returns a channel's place, or else the free one where it belongs. */
    private static int find(int[] table, int layer, int chip, int channel) {
        int hash = ((layer * 4099 + chip) * 257 + channel) * 0x9e3779b9, mask = table.length - STRIDE;
        int place = (hash >>> Integer.numberOfLeadingZeros(mask)) & mask;
        while (table[place + 3] > 0
                && (table[place] != layer || table[place + 1] != chip || table[place + 2] != channel)) {
            place = (place + STRIDE) & mask;
        }
        return place;
    }

    private Tally open(int place, int layer, int chip, int channel) {
        Tally tally = source.apply(layer, new Pad(chip, channel));
        slots[size++] = tally;
        System.arraycopy(new int[] {layer, chip, channel, size}, 0, table, place, STRIDE);
        if (size == slots.length) {
            grow();
        }
        return tally;
    }

    /** Keeps the table at most half full. */
    private void grow() {
        slots = Arrays.copyOf(slots, 2 * size);
        var wider = new int[2 * table.length];
        for (int place = 0; place < table.length; place += STRIDE) {
            if (table[place + 3] > 0) {
                System.arraycopy(
                        table, place, wider, find(wider, table[place], table[place + 1], table[place + 2]), STRIDE);
            }
        }
        table = wider;
    }
}
