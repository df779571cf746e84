package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;

/**
 * The events that everything is learned from. They are the stretches of consecutive events whose keys have the least
 * hashes, so they come from the whole input and do not depend on how it is split. Those that could hold a track are kept
 * apart, since they may be rare.
 */
public final class Sample implements Serializable {

    /** Events that light fewer than three layers only show hot channels and edges, and get this much less room. */
    private static final int SPARSE = 5;

    /** An event with more hits is chosen that much less readily, or a few huge ones would fill the sample. */
    private static final int LARGE_EVENT = 1000;

    /** A stretch has so many event numbers. Spark can skip the pages between stretches, as it cannot between single events. */
    static final int STRETCH = 128;

    /** The most that a sample holds. A smaller sample is always the first part of a larger one. */
    public record Size(int events, int hits) implements Serializable {
        /** Enough to estimate a resolution, and to see where the layers are. */
        public static final Size SURVEY = new Size(2_000, 100_000);

        /** Enough to align. It takes some 40 MB. */
        public static final Size ALIGNMENT = new Size(40_000, 600_000);
    }

    /** Tells which of an event's hits light their layers. */
    public interface HitTest extends Function<RawEvent, IntPredicate>, Serializable {}
    /** Every hit that has a place does. */
    public static final HitTest PLACED =
            event -> hit -> !Double.isNaN(event.column(Field.X)[hit]) || !Double.isNaN(event.column(Field.Y)[hit]);

    final Size size;
    private final Stratum rich, sparse;

    /** The events of least rank that fit, and at least one. */
    private static final class Stratum implements Serializable {

        private final Size size;
        private final TreeMap<Double, RawEvent> events = new TreeMap<>();
        private long hits;

        /** The least rank that did not fit. */
        private double limit = Double.POSITIVE_INFINITY;

        Stratum(Size size) {
            this.size = size;
        }

        /** Of two events with one key, the one that stays does not depend on their order. */
        void add(RawEvent event) {
            double rank = rank(event);
            RawEvent held = events.get(rank);
            if (rank < limit && (held == null || Arrays.compare(event.column(Field.X), held.column(Field.X)) < 0)) {
                events.put(rank, event);
                hits += event.size() - (held == null ? 0 : held.size());
                trim();
            }
        }

        void add(Stratum other) {
            limit = Math.min(limit, other.limit);
            trim();
            other.events.values().forEach(this::add);
        }

        private void trim() {
            while (!events.isEmpty()
                    && (events.lastKey() >= limit
                            || events.size() > size.events
                            || (hits > size.hits && events.size() > 1))) {
                Map.Entry<Double, RawEvent> last = events.pollLastEntry();
                hits -= last.getValue().size();
                limit = Math.min(limit, last.getKey());
            }
        }
    }

    Sample(Size size) {
        this.size = size;
        rich = new Stratum(size);
        sparse = new Stratum(new Size(size.events / SPARSE, size.hits / SPARSE));
    }

    /** Returns where a key's stretch lies among all, from 0 to 1. Its place in the stretch is in the last bits. */
    public static double share(Key key) {
        int place = Math.floorMod(key.number(), STRETCH);
        return Key.share((key.hashWith(key.number() - place) & -(1L << 24)) + place * (1L << 17));
    }

    private static double rank(RawEvent event) {
        return share(event.key()) * Math.max(1, (double) event.size() / LARGE_EVENT);
    }

    Sample add(Iterator<RawEvent> events, HitTest lights) {
        events.forEachRemaining(event -> {
            if (event.refusal() == null && event.size() > 0 && rank(event) < rich.limit) {
                (isRich(event, lights) ? rich : sparse).add(event);
            }
        });
        return this;
    }

    private static boolean isRich(RawEvent event, HitTest lights) {
        double[] layers = event.column(Field.LAYER);
        return layers == null
                || IntStream.range(0, event.size())
                                .filter(lights.apply(event))
                                .mapToDouble(hit -> layers[hit])
                                .distinct()
                                .limit(3)
                                .count()
                        == 3;
    }

    Sample add(Sample other) {
        rich.add(other.rich);
        sparse.add(other.sparse);
        return this;
    }

    /** Returns the share of all hashes that must have been read for this sample to be complete, or a guess at it. */
    double shareNeeded(double read) {
        double fullness = Math.max((double) rich.events.size() / size.events, (double) rich.hits / size.hits);
        return Math.min(1, isFull() ? rich.limit : 1.25 * read / fullness);
    }

    /** Returns the share of the input that it stands for. */
    public double share() {
        return Math.min(1, rich.limit);
    }

    /** Tells whether the input has more events that could hold a track. */
    public boolean isFull() {
        return Double.isFinite(rich.limit);
    }

    /** Returns them shuffled, since a slow sensor shows one particle in neighbouring events, and mixed events must share none. */
    public List<RawEvent> events() {
        return Stream.of(rich.events, sparse.events.headMap(rich.limit))
                .flatMap(stratum -> stratum.values().stream()
                        .sorted(Comparator.comparingLong(event -> event.key().hash())))
                .toList();
    }
}
