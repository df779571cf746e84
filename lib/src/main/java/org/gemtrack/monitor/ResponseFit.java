package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.EtaCorrection;
import org.gemtrack.detector.Response;
import org.gemtrack.detector.Sensor;
import org.gemtrack.trackfit.Crossings;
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
            int layer, int axis, float step, float centroid, int kind, float residual, float trackVariance)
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
        Crossings all = event.crossings();
        LayerClusters clusters = event.clusters();
        Axes axes = event.detector().axes();
        for (int k = 0; event.isClean() && k < all.size(); k++) {
            Sensor sensor = all.sensor(k);
            int cluster = all.cluster(k);
            if (sensor.tracks()
                    || !sensor.hasPitch()
                    || cluster < 0
                    || !all.isTested(k)
                    || event.tracks().get(all.track(k)).pValue().orElse(1) < SensorSums.LEAST_PROBABILITY) {
                continue;
            }
            for (int axis = 0; axis < event.detector().coordinates(all.slot(k)); axis++) {
                double step = sensor.face().step(axis),
                        pixel = event.readout().hits().at(axes.across(axis), clusters.hit(cluster, 0));
                double centroid = ((axis == 0 ? clusters.x(cluster) : clusters.y(cluster)) - pixel) / step;
                int kind = Response.Axis.kind(clusters.span(cluster, axis), clusters.span(cluster, 1 - axis));
                seen.add(new Observation(
                        sensor.layer(),
                        axis,
                        (float) step,
                        (float) centroid,
                        kind,
                        (float) all.localResidual(k, axis),
                        (float) all.localVariance(k, axis)));
            }
        }
        return seen;
    }

    /** Returns each layer's response, given a run's observations in any order and whether centroids may be corrected. */
    public static Map<Integer, Response> of(List<Observation> run, boolean corrects) {
        var responses = new TreeMap<Integer, Response>();
        run.stream()
                .sorted(Comparator.comparingDouble(Observation::residual).thenComparingDouble(Observation::centroid))
                .collect(Collectors.groupingBy(seen -> List.of(seen.layer, seen.axis)))
                .forEach((key, some) -> responses.put(
                        key.get(0),
                        responses.getOrDefault(key.get(0), Response.PLAIN).with(key.get(1), along(some, corrects))));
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
        Arrays.setAll(errors, kind -> error(alike(all, kind), eta));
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
