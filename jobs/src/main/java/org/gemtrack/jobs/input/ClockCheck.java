package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Watches a stream's times in the order of their files, for a clock that starts again. */
final class ClockCheck implements Serializable {
    /** A clock runs in order if it has so many hits, and all but this share of them are in order. */
    private static final int IN_ORDER = 1000;

    private static final double DISORDER = 0.05;

    private record Part(long run, long file) implements Serializable {}

    /** Each part's clocks, by layer. */
    private final Map<Part, Map<Integer, Clock>> parts = new HashMap<>();

    private Part part = new Part(0, -1);
    private Map<Integer, Clock> current = new HashMap<>();
    private boolean restart;

    private static final class Clock implements Serializable {
        private long least = Long.MAX_VALUE, most = Long.MIN_VALUE, hits, late;

        double range() {
            return (double) most - least;
        }

        boolean isInOrder() {
            return hits > IN_ORDER && late < DISORDER * hits;
        }

        boolean restartsAt(long time) {
            double range = range(), fall = hits == 0 ? 0 : (double) most - time;
            boolean restarts = fall > range / 2 && time > least - DISORDER * range && isInOrder();
            late += hits > 0 && fall > DISORDER * range ? 1 : 0;
            hits++;
            least = Math.min(least, time);
            most = Math.max(most, time);
            return restarts;
        }

        Clock add(Clock other) {
            least = Math.min(least, other.least);
            most = Math.max(most, other.most);
            hits += other.hits;
            late += other.late;
            return this;
        }
    }

    void add(long time, int layer, long run, long file) {
        if (part.run != run || part.file != file) {
            part = new Part(run, file);
            current = parts.computeIfAbsent(part, unused -> new HashMap<>());
        }
        restart |= current.computeIfAbsent(layer, unused -> new Clock()).restartsAt(time);
    }

    void add(ClockCheck other) {
        restart |= other.restart;
        other.parts.forEach((its, clocks) -> clocks.forEach((layer, clock) ->
                parts.computeIfAbsent(its, unused -> new HashMap<>()).merge(layer, clock, Clock::add)));
    }

    /** Tells whether times that were in order fell by over half of their range, within a file. */
    boolean restart() {
        return restart;
    }

    /** Tells whether two ordered files of a run share most of a layer's times. Files of one layer may be those of its chips. */
    boolean overlap() {
        var byRunAndLayer = new HashMap<List<Long>, List<Clock>>();
        parts.forEach((its, clocks) -> clocks.forEach((layer, clock) -> {
            if (clocks.size() > 1 && clock.isInOrder()) {
                byRunAndLayer
                        .computeIfAbsent(List.of(its.run, (long) layer), unused -> new ArrayList<>())
                        .add(clock);
            }
        }));
        return byRunAndLayer.values().stream().anyMatch(ClockCheck::overlap);
    }

    private static boolean overlap(List<Clock> files) {
        files.sort(Comparator.comparingLong(clock -> clock.least));
        long reached = Long.MIN_VALUE;
        for (Clock file : files) {
            if ((double) reached - file.least > file.range() / 2) {
                return true;
            }
            reached = Math.max(reached, file.most);
        }
        return false;
    }
}
