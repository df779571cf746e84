package org.gemtrack.jobs.align;

import com.google.common.collect.Iterators;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.spark.Partitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.function.Function;
import org.gemtrack.detector.LayerState;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.history.PeriodFinder;
import org.gemtrack.history.Span;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.Sample;
import org.gemtrack.jobs.plan.Plan;
import scala.Tuple2;

/**
 * Follows chains of stretches in tasks. A long chain is cut into links, which all start from the states at its beginning.
 * A link that has come too far from those to share their frame waits for the next round, and starts from later ones.
 */
record ChainTasks(Plan plan, Norm norm, boolean ordered) implements Serializable {
    /** The most that one task follows. */
    private static final int MOST_STRETCHES = 32, MOST_EVENTS = 64_000;

    /** Events are shuffled so many at a time. */
    private static final int PARCEL = 512;

    /** Some stretches of a chain, and whether they are its first. */
    private record Link(List<Stretch> stretches, boolean backwards, boolean first) implements Serializable {}

    /** The states that a link starts from, and whether they are those just beside it. */
    private record Start(List<LayerState> states, boolean sure) implements Serializable {}

    /** What a link gave. Without spans, it must be tried again. */
    private record Followed(List<Span> spans, List<LayerState> end) implements Serializable {}

    private record Parcel(List<RawEvent> events) implements Serializable {}

    /** A parcel's key is its link's number times the most stretches, plus its stretch's place in the link. */
    private static final class ByLink extends Partitioner {
        private final int links;

        ByLink(int links) {
            this.links = links;
        }

        @Override
        public int numPartitions() {
            return links;
        }

        @Override
        public int getPartition(Object key) {
            return (Integer) key / MOST_STRETCHES;
        }
    }

    List<Span> run(Input input, List<List<Stretch>> chains) {
        List<Link> links =
                chains.stream().flatMap(chain -> links(chain).stream()).toList();
        if (links.isEmpty()) {
            return List.of();
        }
        JavaPairRDD<Integer, byte[]> parcels =
                parcels(input, links).repartitionAndSortWithinPartitions(new ByLink(links.size()));
        var done = new TreeMap<Integer, Followed>();
        while (done.size() < links.size()) {
            Map<Integer, Start> starts = starts(links, done);
            int[] open = starts.keySet().stream().mapToInt(link -> link).toArray();
            List<byte[]>[] results = parcels.mapPartitionsWithIndex(
                            (link, own) -> List.of(Sums.pack(
                                            follow(links.get(link), Objects.requireNonNull(starts.get(link)), own)))
                                    .iterator(),
                            false)
                    .collectPartitions(open);
            for (int k = 0; k < open.length; k++) {
                Followed result = Sums.unpack(Followed.class, results[k].get(0));
                if (!result.spans.isEmpty() || Objects.requireNonNull(starts.get(open[k])).sure) {
                    done.put(open[k], result);
                }
            }
        }
        return done.values().stream().flatMap(link -> link.spans.stream()).toList();
    }

    private static List<Link> links(List<Stretch> chain) {
        var links = new ArrayList<Link>();
        boolean backwards =
                chain.get(0).first().isAfter(chain.get(chain.size() - 1).first());
        long events = 0;
        for (Stretch stretch : chain) {
            if (links.isEmpty()
                    || events >= MOST_EVENTS
                    || links.get(links.size() - 1).stretches.size() == MOST_STRETCHES) {
                links.add(new Link(new ArrayList<>(), backwards, links.isEmpty()));
                events = 0;
            }
            links.get(links.size() - 1).stretches.add(stretch);
            events += stretch.events();
        }
        return links;
    }

    /** Each link that is still open starts from the end of the nearest one before it that is done. */
    private Map<Integer, Start> starts(List<Link> links, Map<Integer, Followed> done) {
        var starts = new TreeMap<Integer, Start>();
        var latest = new Start(List.of(), true);
        for (int k = 0; k < links.size(); k++) {
            latest = links.get(k).first
                    ? new Start(
                            plan.setup()
                                    .conditions()
                                    .states(links.get(k).stretches.get(0).first()),
                            true)
                    : latest;
            Followed result = done.get(k);
            if (result == null) {
                starts.put(k, latest);
            }
            latest = result == null ? new Start(latest.states, false) : new Start(result.end, true);
        }
        return starts;
    }

    private JavaPairRDD<Integer, byte[]> parcels(Input input, List<Link> links) {
        var keys = new TreeMap<Moment, Integer>();
        IntStream.range(0, links.size())
                .forEach(link -> IntStream.range(0, links.get(link).stretches.size())
                        .forEach(k -> keys.put(links.get(link).stretches.get(k).first(), MOST_STRETCHES * link + k)));
        Function<Key, Integer> keyOf = event -> {
            var moment = new Moment(plan.layout().run(event), event.number());
            Map.Entry<Moment, Integer> floor = keys.floorEntry(moment);
            Stretch stretch = floor == null
                    ? null
                    : links.get(floor.getValue() / MOST_STRETCHES).stretches.get(floor.getValue() % MOST_STRETCHES);
            return floor == null
                            || stretch == null
                            || moment.isAfter(stretch.last())
                            || Sample.share(event) >= stretch.share()
                    ? -1
                    : floor.getValue();
        };
        return input.events()
                .filter(event -> event.refusal() == null && keyOf.call(event.key()) >= 0)
                .mapPartitions(events -> Iterators.partition(events, PARCEL))
                .flatMapToPair(batch -> {
                    var byKey = new HashMap<Integer, List<RawEvent>>();
                    for (RawEvent event : batch) {
                        byKey.computeIfAbsent(keyOf.call(event.key()), unused -> new ArrayList<>())
                                .add(event);
                    }
                    return byKey.entrySet().stream()
                            .map(parcel -> new Tuple2<>(parcel.getKey(), Sums.pack(new Parcel(parcel.getValue()))))
                            .iterator();
                });
    }

    private Followed follow(Link link, Start start, Iterator<Tuple2<Integer, byte[]>> sorted) {
        var finder = new PeriodFinder(plan.setup(), norm, start.states, ordered);
        Tuple2<Integer, byte[]> next = sorted.hasNext() ? sorted.next() : null;
        for (int k = 0; k < link.stretches.size(); k++) {
            var events = new ArrayList<Readout>();
            for (; next != null && next._1 % MOST_STRETCHES == k; next = sorted.hasNext() ? sorted.next() : null) {
                events.addAll(plan.preparation().readouts(Sums.unpack(Parcel.class, next._2).events));
            }
            finder.follow(link.stretches.get(k), events, link.backwards);
            if (k == 0 && !start.sure && !finder.sharesFrameWith(start.states)) {
                return new Followed(List.of(), start.states);
            }
        }
        return new Followed(finder.spans(), finder.states());
    }
}
