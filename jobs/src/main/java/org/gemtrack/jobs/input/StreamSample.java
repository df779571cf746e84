package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.gemtrack.event.Key;
import org.gemtrack.stream.StreamSurvey;

/** Whole slices of a stream's time, chosen by a hash, so that they do not depend on how it is split. It also watches the clock. */
final class StreamSample implements Serializable {
    private static final int MOST_HITS = 400_000;

    /** A slice has 2 to the power of this many ns, which is several times the longest delay, and so many pieces that can be left out. */
    private static final int SLICE_BITS = 23, PIECE_BITS = 8;

    /** Fewer hits say nothing of their unit. */
    private static final int FEWEST_CRAMMED = 1000;

    private final double tick;
    private final long slice;

    /** By rank: each hit's ns within its slice, and then its layer. */
    private final TreeMap<Long, List<Long>> pieces = new TreeMap<>();

    private final ClockCheck clocks = new ClockCheck();
    private long hits, limit = Long.MAX_VALUE;

    /** Takes the length of a tick in ns. */
    StreamSample(double tick) {
        this.tick = tick;
        slice = Math.max(1, (long) ((1 << SLICE_BITS) / tick));
    }

    void add(long time, int layer, long run, long file) {
        clocks.add(time, layer, run, file);
        long within = (long) (Math.floorMod(time, slice) * tick);
        long rank = (Key.mix(run + Math.floorDiv(time, slice)) >>> (PIECE_BITS + 1) << PIECE_BITS)
                + (within >> (SLICE_BITS - PIECE_BITS));
        if (rank < limit) {
            pieces.computeIfAbsent(rank, unused -> new ArrayList<>())
                    .add((within << Integer.SIZE) + Integer.toUnsignedLong(layer));
            hits++;
            trim();
        }
    }

    private void trim() {
        while (!pieces.isEmpty() && (hits > MOST_HITS || pieces.lastKey() >= limit)) {
            Map.Entry<Long, List<Long>> last = pieces.pollLastEntry();
            hits -= last.getValue().size();
            limit = Math.min(limit, last.getKey());
        }
    }

    StreamSample add(StreamSample other) {
        other.pieces.forEach((rank, more) ->
                pieces.computeIfAbsent(rank, unused -> new ArrayList<>()).addAll(more));
        hits += other.hits;
        limit = Math.min(limit, other.limit);
        clocks.add(other.clocks);
        trim();
        return this;
    }

    /** Returns each layer's ascending times in ns, with the slices laid one after another. */
    SortedMap<Integer, double[]> layers() {
        var times = new TreeMap<Integer, DoubleStream.Builder>();
        long last = -1, start = 0;
        for (Map.Entry<Long, List<Long>> piece : pieces.entrySet()) {
            start += piece.getKey() >> PIECE_BITS == last
                    ? 0
                    : (1 << SLICE_BITS) + 2 * (long) StreamSurvey.LONGEST_DELAY;
            last = piece.getKey() >> PIECE_BITS;
            for (long hit : piece.getValue()) {
                times.computeIfAbsent((int) hit, unused -> DoubleStream.builder())
                        .add((double) (start + (hit >> Integer.SIZE)));
            }
        }
        var layers = new TreeMap<Integer, double[]>();
        times.forEach((layer, own) -> layers.put(layer, own.build().sorted().toArray()));
        return layers;
    }

    ClockCheck clocks() {
        return clocks;
    }

    /** Tells whether the hits lie so close that their unit cannot be right: in one piece, and over twenty in a ns. */
    boolean isCrammed() {
        long[] times = pieces.values().stream()
                .flatMap(List::stream)
                .mapToLong(hit -> hit >> Integer.SIZE)
                .toArray();
        return pieces.isEmpty()
                ? limit < Long.MAX_VALUE
                : pieces.size() <= 2
                        && times.length > FEWEST_CRAMMED
                        && times.length > 20 * Arrays.stream(times).distinct().count();
    }
}
