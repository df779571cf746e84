package org.gemtrack.stats;

import java.util.Arrays;

/** A stable sort of indices by key that allocates nothing, which the JDK does not offer. */
public final class Sorter {
    /** Up to this many are sorted by insertion, which is quadratic but has nothing to set up. */
    private static final int SHORT = 10;

    /** Each pair that shares a bucket may cost insertion a move. At this many for each index, merging takes over. */
    private static final long MOST_CROWDING = 8;

    private final int[] buffer;
    private final int[] starts;

    public Sorter(int capacity) {
        buffer = new int[capacity];
        starts = new int[capacity + 1];
    }

    /** Sorts distinct indices in place. Those of a small event are marked as bits, which takes no comparison. */
    public static int[] ascending(int[] distinct) {
        long low = 0, high = 0;
        for (int index : distinct) {
            if (index >= 2 * Long.SIZE) {
                Arrays.sort(distinct);
                return distinct;
            }
            long isHigh = index / Long.SIZE;
            low |= (1 - isHigh) << index;
            high |= isHigh << index;
        }
        int next = 0;
        for (; low != 0; low &= low - 1) {
            distinct[next++] = Long.numberOfTrailingZeros(low);
        }
        for (; high != 0; high &= high - 1) {
            distinct[next++] = Long.SIZE + Long.numberOfTrailingZeros(high);
        }
        return distinct;
    }

    /** Orders {@code index[from..to)} by ascending {@code key[index[k]]}. */
    public void sort(int[] index, int from, int to, double[] key) {
        if (to - from > SHORT && spread(index, from, to, key)) {
            insert(index, from, to, key);
        } else {
            merge(index, from, to, key);
        }
    }

    /** Deals the indices into as many buckets by key. That nearly sorts them, unless they clump, which it tells by false. */
    private boolean spread(int[] index, int from, int to, double[] key) {
        int count = to - from;
        double low = key[index[from]], high = low;
        for (int i = from; i < to; i++) {
            low = key[index[i]] < low ? key[index[i]] : low;
            high = key[index[i]] > high ? key[index[i]] : high;
        }
        double scale = (count - 1) / (high - low);
        if (!(scale < Double.MAX_VALUE)) {
            return false;
        }
        Arrays.fill(starts, 0, count + 1, 0);
        long crowding = 0;
        for (int i = from; i < to; i++) {
            buffer[i] = index[i];
            crowding += starts[1 + (int) ((key[index[i]] - low) * scale)]++;
        }
        for (int bucket = 1; bucket < count; bucket++) {
            starts[bucket] += starts[bucket - 1];
        }
        for (int i = from; i < to; i++) {
            index[from + starts[(int) ((key[buffer[i]] - low) * scale)]++] = buffer[i];
        }
        return crowding < MOST_CROWDING * count;
    }

    private void merge(int[] index, int from, int to, double[] key) {
        if (to - from <= SHORT) {
            insert(index, from, to, key);
            return;
        }
        int middle = (from + to) >>> 1;
        merge(index, from, middle, key);
        merge(index, middle, to, key);
        System.arraycopy(index, from, buffer, from, middle - from);
        for (int left = from, right = middle, out = from; left < middle; ) {
            index[out++] = right < to && key[index[right]] < key[buffer[left]] ? index[right++] : buffer[left++];
        }
    }

    private static void insert(int[] index, int from, int to, double[] key) {
        for (int i = from + 1; i < to; i++) {
            int moving = index[i];
            double value = key[moving];
            int j = i;
            for (; j > from && key[index[j - 1]] > value; j--) {
                index[j] = index[j - 1];
            }
            index[j] = moving;
        }
    }
}
