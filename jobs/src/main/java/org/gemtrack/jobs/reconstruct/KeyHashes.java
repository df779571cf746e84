package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.event.Key;

/** The hashes of some events' keys. They show at 8 bytes an event whether any key may be repeated. */
final class KeyHashes implements Serializable {
    /** The most that one merge is meant to hold. */
    static final long SHARE = 4_000_000;

    private long[] hashes = {};
    private int size;

    void add(long hash) {
        if (size == hashes.length) {
            hashes = Arrays.copyOf(hashes, 16 + size + size / 2);
        }
        hashes[size++] = hash;
    }

    /** Returns which of some shares a hash belongs to, so that equal ones from any task meet in one. */
    static int share(long hash, int shares) {
        return (int) (shares * Key.share(hash));
    }

    /** Hashes are spread evenly, so each goes nearly straight to its place in an open table. */
    static boolean haveRepeats(List<KeyHashes> parts) {
        var table = new long[1 + 3 * parts.stream().mapToInt(part -> part.size).sum() / 2];
        for (KeyHashes part : parts) {
            for (int k = 0; k < part.size; k++) {
                long hash = part.hashes[k] | 1;
                int at = (int) (hash >>> 1 & Integer.MAX_VALUE) % table.length;
                for (; table[at] != 0; at = at + 1 == table.length ? 0 : at + 1) {
                    if (table[at] == hash) {
                        return true;
                    }
                }
                table[at] = hash;
            }
        }
        return false;
    }
}
