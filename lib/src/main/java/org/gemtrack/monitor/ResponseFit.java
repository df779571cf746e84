package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.EtaCorrection;
import org.gemtrack.detector.Response;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Digits;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackedEvent;

/** Learns the η correction of a sensor under test, and the errors of its clusters by their sizes, from one run. */
public final class ResponseFit {
    /** More clusters than this gain next to nothing. */
    public static final int ENOUGH = 6_000;

    /** With fewer, the correction would be mostly noise, and with fewer of a size, its error. */
    private static final int FEWEST = 200, FEWEST_OF_A_SIZE = 50;

    /** The correction is kept if it narrows the residuals' variance by this share. */
    private static final double WORTHWHILE = 0.01;

    /** Where the tracks' errors hide a cluster's own, that is taken as this share of the residuals' variance. */
    private static final double HIDDEN = 0.02;

    /**
     * A cluster on a track, along one of its sensor's axes.
     *
     * @param centroid in steps of the lattice, from the middle of one of its pixels
     * @param kind its {@link Response.Axis#kind}
     */
    public record Observation(
            SensorId layer, int axis, float step, float centroid, int kind, float residual, float trackVariance)
            implements Serializable {}

    private ResponseFit() {}

    /** Counts the clusters that some observations have of the layer with most. */
    public static long clusters(List<Observation> run) {
        return run.stream()
                .filter(seen -> seen.axis == 0)
                .collect(Collectors.groupingBy(Observation::layer, Collectors.counting()))
                .values()
                .stream()
                .reduce(0L, Math::max);
    }

    /** Takes an event that was reconstructed with plain centroids. */
    public static List<Observation> observe(TrackedEvent event) {
        var seen = new ArrayList<Observation>();
        for (int t = 0; event.isClean() && t < event.tracks().size(); t++) {
            for (Crossing crossing : event.passages().get(t).crossings()) {
                if (!crossing.sensor().tracks()
                        && crossing.sensor().hasPitch()
                        && crossing.hasCluster()
                        && crossing.isTested()
                        && event.tracks().get(t).pValue().orElse(1) >= SensorSums.LEAST_PROBABILITY) {
                    IntStream.range(0, event.detector().coordinates(crossing.slot()))
                            .forEach(axis -> seen.add(observe(event, crossing, axis)));
                }
            }
        }
        return seen;
    }

    private static Observation observe(TrackedEvent event, Crossing crossing, int axis) {
        LayerClusters clusters = event.clusters();
        int cluster = crossing.cluster();
        double step = crossing.sensor().face().step(axis),
                pixel = event.readout().hits().at(event.detector().axes().across(axis), clusters.hit(cluster, 0));
        return new Observation(
                crossing.sensor().id(),
                axis,
                (float) step,
                (float) ((event.measurements().value(cluster, axis) - pixel) / step),
                Response.Axis.kind(clusters.span(cluster, axis), clusters.span(cluster, 1 - axis)),
                (float) crossing.localResidual(axis),
                (float) crossing.expected().variance(axis));
    }

    /** Returns each layer's response, given a run's observations in any order and whether centroids may be corrected. */
    public static Map<SensorId, Response> of(List<Observation> run, boolean corrects) {
        var responses = new TreeMap<SensorId, Response>();
        run.stream()
                .sorted(Comparator.comparingDouble(Observation::residual).thenComparingDouble(Observation::centroid))
                .collect(Collectors.groupingBy(Observation::layer, Collectors.partitioningBy(seen -> seen.axis == 0)))
                .forEach((layer, axes) -> responses.put(
                        layer,
                        new Response(
                                along(axes.getOrDefault(true, List.of()), corrects),
                                along(axes.getOrDefault(false, List.of()), corrects))));
        responses.values().removeIf(Response::isPlain);
        return responses;
    }

    private static Response.Axis along(List<Observation> all, boolean corrects) {
        if (all.size() < FEWEST) {
            return Response.Axis.PLAIN;
        }
        var tried =
                EtaCorrection.of(all.stream().mapToDouble(Observation::centroid).toArray());
        EtaCorrection eta = corrects && variance(all, tried) < (1 - WORTHWHILE) * variance(all, EtaCorrection.NONE)
                ? tried
                : EtaCorrection.NONE;
        var errors = new double[Response.Axis.KINDS];
        Arrays.setAll(errors, kind -> Digits.significant(error(alike(all, kind), eta), 4));
        return new Response.Axis(eta, errors);
    }

    /** Returns the clusters of a kind, or else as few more as make enough: those of its length, then of the next ones. */
    private static List<Observation> alike(List<Observation> all, int kind) {
        List<Observation> some = all.stream().filter(seen -> seen.kind == kind).toList();
        for (int reach = 0; some.size() < FEWEST_OF_A_SIZE; reach++) {
            int within = reach;
            some = all.stream()
                    .filter(seen -> Math.abs(seen.kind / 2 - kind / 2) <= within)
                    .toList();
        }
        return some;
    }

    private static double error(List<Observation> some, EtaCorrection eta) {
        double total = variance(some, eta);
        return Math.sqrt(Math.max(
                HIDDEN * total,
                total
                        - some.stream()
                                .mapToDouble(Observation::trackVariance)
                                .average()
                                .orElse(0)));
    }

    private static double variance(List<Observation> some, EtaCorrection eta) {
        return some.stream()
                .mapToDouble(seen -> Math.pow(seen.residual + seen.step * eta.shift(seen.centroid), 2))
                .average()
                .orElse(0);
    }
}
