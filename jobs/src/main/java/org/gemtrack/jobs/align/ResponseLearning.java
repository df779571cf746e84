package org.gemtrack.jobs.align;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaPairRDD;
import org.gemtrack.detector.Response;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Sample;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.monitor.ResponseFit;
import org.gemtrack.tracking.Tracker;

/** Learns each run's η corrections, errors by cluster size and edges: from the sample if that has enough, or else in tasks. */
record ResponseLearning(Plan plan) implements Serializable {
    /** No more of a run's events are read, however few of them cross the sensor. */
    private static final double MOST_EVENTS = 100_000;

    private record Seen(Key run, ResponseFit fit) implements Serializable {}

    private record Learned(Key run, Map<SensorId, Response> layers) implements Serializable {}

    /** Returns those that the plan has, and those of the input's other runs. The sample is some share of the input. */
    Map<Key, Map<SensorId, Response>> learn(Input input, List<Readout> sample, double share) {
        var all = new TreeMap<>(plan.setup().conditions().responses());
        Map<Key, List<Readout>> sampled = sample.stream()
                .filter(event -> !all.containsKey(event.run()))
                .collect(Collectors.groupingBy(Readout::run));
        List<Seen> seen = sampled.values().parallelStream()
                .flatMap(events -> observe(events.iterator(), 2 * ResponseFit.ENOUGH).stream())
                .toList();
        Map<Key, Long> rows = share < 1 ? input.rowsByRun() : Map.of();
        var shares = new HashMap<Key, Double>();
        rows.keySet().stream().filter(run -> !all.containsKey(run)).forEach(run -> shares.put(run, 1.0));
        for (Seen run : seen) {
            double more = Math.min(
                    (double) ResponseFit.ENOUGH / run.fit.clusters(),
                    MOST_EVENTS / sampled.getOrDefault(run.run, List.of()).size());
            shares.computeIfPresent(
                    run.run, (unused, whole) -> more > 2 ? Double.valueOf(Math.min(whole, share * more)) : null);
        }
        seen.parallelStream()
                .filter(run -> !shares.containsKey(run.run))
                .map(run -> fit(List.of(run)))
                .forEachOrdered(run -> all.put(run.run, run.layers));
        if (!shares.isEmpty()) {
            double wanted = rows.entrySet().stream()
                    .mapToDouble(run -> run.getValue() * shares.getOrDefault(run.getKey(), 0.0))
                    .sum();
            inTasks(input, shares, wanted / input.mostEvents()).forEach(run -> all.put(run.run, run.layers));
        }
        all.values().removeIf(Map::isEmpty);
        return all;
    }

    private List<Learned> inTasks(Input input, Map<Key, Double> shares, double overall) {
        JavaPairRDD<Long, Seen> seen = input.withKeys(
                        key -> Sample.share(key)
                                < shares.getOrDefault(plan.layout().run(key), 0.0),
                        overall)
                .filter(event -> event.refusal() == null)
                .map(plan.preparation()::readout)
                .mapPartitions(events -> observe(events, Integer.MAX_VALUE).iterator())
                .keyBy(run -> run.run.hash());
        return Sums.ofGroups(seen, Seen.class, this::fit, Learned.class);
    }

    /** Only a sample may stop at some number of clusters, since a task's order depends on the partitioning. */
    private List<Seen> observe(Iterator<Readout> events, int enough) {
        var tracker = new Tracker(plan.setup());
        var runs = new HashMap<Key, Seen>();
        events.forEachRemaining(event -> {
            ResponseFit fit = runs.computeIfAbsent(event.run(), run -> new Seen(run, new ResponseFit())).fit;
            if (fit.clusters() < enough) {
                fit.add(tracker.track(event));
            }
        });
        return List.copyOf(runs.values());
    }

    private Learned fit(List<Seen> parts) {
        ResponseFit all = parts.stream().map(Seen::fit).reduce(new ResponseFit(), ResponseFit::add);
        return new Learned(
                parts.get(0).run, all.responses(plan.settings().detector().correctsCentroids()));
    }
}
