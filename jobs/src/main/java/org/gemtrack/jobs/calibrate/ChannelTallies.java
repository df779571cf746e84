package org.gemtrack.jobs.calibrate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.gemtrack.jobs.input.Pad;
import org.gemtrack.mip.Spectrum;

/**
 * One task's tally of each channel, laid out for speed. Hits come in no order, and thousands of spectra do not fit the
 * processor's cache. So a channel's counts are in flat arrays, and its entries reach its spectrum many at a time.
 */
final class ChannelTallies {
    /** A cache line of them. */
    private static final int WAITING = 32;

    /** A place in the table has a layer, a chip, a channel, and the slot of those plus one. */
    private static final int STRIDE = 4;

    /** A slot's sums lie side by side. */
    private static final int HITS = 0, STRAYS = 1, CORRECTIONS = 2, SQUARES = 3, SUMS = 4;

    private final IntFunction<LayerSpectra> layers;
    private final List<Tally> tallies = new ArrayList<>();
    private int[] table = new int[STRIDE * 64];

    // By slot.
    private long[] sums = {};
    private double[] least = {};
    private short[] waiting = {};
    private byte[] waitingCounts = {};

    ChannelTallies(IntFunction<LayerSpectra> layers) {
        this.layers = layers;
    }

    /** Counts a hit as a stray, until it is claimed, and returns its channel's slot. */
    int count(int layer, int chip, int channel) {
        int place = find(table, layer, chip, channel);
        int slot = table[place + 3] > 0 ? table[place + 3] - 1 : open(place, layer, chip, channel);
        sums[SUMS * slot + HITS]++;
        sums[SUMS * slot + STRAYS]++;
        return slot;
    }

    void claim(int slot) {
        sums[SUMS * slot + STRAYS]--;
    }

    void fill(int slot, int bin, double energy, long correction) {
        sums[SUMS * slot + CORRECTIONS] += correction;
        sums[SUMS * slot + SQUARES] += correction * correction;
        least[slot] = energy < least[slot] ? energy : least[slot];
        waiting[WAITING * slot + waitingCounts[slot]] = (short) bin;
        if (++waitingCounts[slot] == WAITING) {
            flush(slot);
        }
    }

    /** Brings the layers' spectra up to date. */
    void finish() {
        for (int slot = 0; slot < tallies.size(); slot++) {
            flush(slot);
            Tally tally = tallies.get(slot);
            tally.hits = sums[SUMS * slot + HITS];
            tally.strays = sums[SUMS * slot + STRAYS];
            tally.correctionSteps = sums[SUMS * slot + CORRECTIONS];
            tally.correctionSquares = sums[SUMS * slot + SQUARES];
            tally.least = least[slot];
        }
    }

    private void flush(int slot) {
        Spectrum spectrum = tallies.get(slot).spectrum;
        for (int k = 0; k < waitingCounts[slot]; k++) {
            spectrum.add(waiting[WAITING * slot + k], 1);
        }
        waitingCounts[slot] = 0;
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

    private int open(int place, int layer, int chip, int channel) {
        int slot = tallies.size();
        tallies.add(LayerSpectra.tally(layers.apply(layer).pads, new Pad(chip, channel)));
        System.arraycopy(new int[] {layer, chip, channel, slot + 1}, 0, table, place, STRIDE);
        if (slot == least.length) {
            grow(Math.max(64, 2 * slot));
        }
        least[slot] = Double.POSITIVE_INFINITY;
        return slot;
    }

    /** Keeps the table at most half full. */
    private void grow(int slots) {
        sums = Arrays.copyOf(sums, SUMS * slots);
        least = Arrays.copyOf(least, slots);
        waiting = Arrays.copyOf(waiting, WAITING * slots);
        waitingCounts = Arrays.copyOf(waitingCounts, slots);
        var wider = new int[2 * STRIDE * slots];
        for (int place = 0; place < table.length; place += STRIDE) {
            if (table[place + 3] > 0) {
                System.arraycopy(
                        table, place, wider, find(wider, table[place], table[place + 1], table[place + 2]), STRIDE);
            }
        }
        table = wider;
    }
}
