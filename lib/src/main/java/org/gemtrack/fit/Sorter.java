package org.gemtrack.fit;

/** A stable sort of indices by key that allocates nothing, which the JDK does not offer. */
final class Sorter {
    private final int[] buffer;

    Sorter(int capacity) {
        buffer = new int[capacity];
    }

    /** Orders {@code index[from..to)} by ascending {@code key[index[k]]}. */
    void sort(int[] index, int from, int to, double[] key) {
        if (to - from <= 16) {
            insert(index, from, to, key);
            return;
        }
        int middle = (from + to) >>> 1;
        sort(index, from, middle, key);
        sort(index, middle, to, key);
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
