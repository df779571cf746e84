package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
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

    /** A clock has restarted if so many hits were in order, all but this share, before it fell by over half of their range. */
    private static final int IN_ORDER = 1000;

    private static final double DISORDER = 0.05;

    private final double tick;
    private final long slice;

    /** By rank: each hit's ns within its slice, and then its layer. */
    private final TreeMap<Long, List<Long>> pieces = new TreeMap<>();

    private final Map<Integer, Clock> clocks = new HashMap<>();
    private long hits, limit = Long.MAX_VALUE, source;
    private boolean restarts;

    /** One layer's times so far, in one file and run. */
    private static final class Clock implements Serializable {
        private long least = Long.MAX_VALUE, most = Long.MIN_VALUE, hits, late;

        boolean restartsAt(long time) {
            double range = (double) most - least, fall = hits == 0 ? 0 : (double) most - time;
            boolean restarts =
                    hits > IN_ORDER && late < DISORDER * hits && fall > range / 2 && time > least - DISORDER * range;
            late += fall > DISORDER * range ? 1 : 0;
            hits++;
            least = Math.min(least, time);
            most = Math.max(most, time);
            return restarts;
        }
    }

    /** Takes the length of a tick in ns. */
    StreamSample(double tick) {
        this.tick = tick;
        slice = Math.max(1, (long) ((1 << SLICE_BITS) / tick));
    }

    void add(long time, int layer, long run, long file) {
        if (source != run + file) {
            clocks.clear();
            source = run + file;
        }
        restarts |= clocks.computeIfAbsent(layer, unused -> new Clock()).restartsAt(time);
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
        restarts |= other.restarts;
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

    boolean restarts() {
        return restarts;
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
                        && times.length > IN_ORDER
                        && times.length > 20 * Arrays.stream(times).distinct().count();
    }
}
