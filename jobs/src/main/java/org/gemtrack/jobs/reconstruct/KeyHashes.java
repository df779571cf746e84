package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

    void add(KeyHashes other) {
        Arrays.stream(other.hashes, 0, other.size).forEach(this::add);
    }

    /** Deals the hashes into shares, so that equal ones from any task meet in one. */
    List<KeyHashes> deal(int shares) {
        List<KeyHashes> dealt = Stream.generate(KeyHashes::new).limit(shares).toList();
        Arrays.stream(hashes, 0, size)
                .forEach(hash ->
                        dealt.get((int) ((hash & Integer.MAX_VALUE) % shares)).add(hash));
        return dealt;
    }

    boolean hasRepeats() {
        Arrays.sort(hashes, 0, size);
        return IntStream.range(1, size).anyMatch(i -> hashes[i] == hashes[i - 1]);
    }
}
