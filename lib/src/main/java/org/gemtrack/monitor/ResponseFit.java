package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.EtaCorrection;
import org.gemtrack.detector.Response;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Digits;
import org.gemtrack.survey.EdgeFit;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackedEvent;

/**
 * Learns from one run the η correction of a sensor under test, the errors of its clusters by their sizes, and the edges of any
 * sensor that its placement does not give. Fits add in any order.
 */
public final class ResponseFit implements Serializable {
    /** More clusters than this gain next to nothing. */
    public static final int ENOUGH = 6_000;

    /** With fewer, the correction would be mostly noise, and with fewer of a size, its error. */
    private static final int FEWEST = 200, FEWEST_OF_A_SIZE = 50;

    /** The correction is kept if it narrows the residuals' variance by this share. */
    private static final double WORTHWHILE = 0.01;

    /** Where the tracks' errors hide a cluster's own, that is taken as this share of the residuals' variance. */
    private static final double HIDDEN = 0.02;

    /** The residuals of a sensor with fewer cells than this along an axis place its edges poorly. */
    private static final int FEW_CELLS = 16;

    private final List<Observation> observations = new ArrayList<>();
    private final List<EdgeFit.Probed> probed = new ArrayList<>();

    /** By layer: the clusters that it has to learn from. */
    private final Map<SensorId, Integer> clusters = new HashMap<>();

    /**
     * A cluster on a track, along one of its sensor's axes.
     *
     * @param centroid in steps of the lattice, from the middle of one of its pixels
     * @param kind its {@link Response.Axis#kind}
     */
    private record Observation(
            SensorId layer, int axis, float step, float centroid, int kind, float residual, float trackVariance)
            implements Serializable {}

    /** Tells whether a detector has anything of this to be learned. */
    public static boolean isNeeded(Detector detector) {
        return detector.underTest().length > 0 || detector.hasStrips();
    }

    /** Counts the clusters of the layer with fewest. */
    public int clusters() {
        return clusters.values().stream().reduce(Math::min).orElse(0);
    }

    /** Takes an event that was reconstructed with plain centroids. */
    public void add(TrackedEvent event) {
        for (int t = 0; event.isClean() && t < event.tracks().size(); t++) {
            for (Crossing crossing : event.passages().get(t).crossings()) {
                Sensor sensor = crossing.sensor();
                if (!sensor.tracks()
                        && sensor.hasPitch()
                        && crossing.showsResolution()
                        && event.tracks().get(t).pValue().orElse(1) >= SensorSums.LEAST_PROBABILITY) {
                    IntStream.range(0, event.detector().coordinates(crossing.slot()))
                            .forEach(axis -> observations.add(observe(event, crossing, axis)));
                }
                float x = whereOpen(crossing, 0), y = whereOpen(crossing, 1);
                boolean open = !(Float.isNaN(x) && Float.isNaN(y)) && crossing.side() != null;
                if (open && !isContested(event, crossing)) {
                    probed.add(new EdgeFit.Probed(sensor.id(), x, y, crossing.hasCluster()));
                }
                if (open || !sensor.tracks()) {
                    clusters.merge(sensor.id(), crossing.hasCluster() ? 1 : 0, Integer::sum);
                }
            }
        }
    }

    public ResponseFit add(ResponseFit other) {
        observations.addAll(other.observations);
        probed.addAll(other.probed);
        other.clusters.forEach((layer, count) -> clusters.merge(layer, count, Integer::sum));
        return this;
    }

    /** Returns a crossing's coordinate if the sensor's edges along that axis are to be learned, or else NaN. */
    private static float whereOpen(Crossing crossing, int axis) {
        Sensor sensor = crossing.sensor();
        Detector detector = crossing.event().detector;
        boolean open = axis < detector.coordinates(crossing.slot())
                ? !sensor.tracks()
                        && sensor.outline().size().at(axis)
                                < FEW_CELLS * sensor.cell().at(axis)
                : axis < detector.axes().across();
        return open ? (float) crossing.local(axis) : Float.NaN;
    }

    /** Tells whether its cluster may be another track's. A pad's is the nearest track's, but strips cannot tell which that is. */
    private static boolean isContested(TrackedEvent event, Crossing crossing) {
        ToDoubleFunction<Crossing> distance =
                each -> Math.max(Math.abs(each.localPull(0)), Math.abs(each.localPull(1)));
        return crossing.hasCluster()
                && !crossing.sensor().tracks()
                && event.passages().stream()
                                .map(passage -> passage.crossing(crossing.slot()))
                                .filter(other -> other != null
                                        && other.cluster() == crossing.cluster()
                                        && !(distance.applyAsDouble(other) > distance.applyAsDouble(crossing)))
                                .count()
                        > 1;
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

    /** Returns each layer's response, given whether centroids may be corrected. */
    public Map<SensorId, Response> responses(boolean corrects) {
        var responses = new TreeMap<SensorId, Response>();
        observations.stream()
                .sorted(Comparator.comparingDouble(Observation::residual).thenComparingDouble(Observation::centroid))
                .collect(Collectors.groupingBy(Observation::layer, Collectors.partitioningBy(seen -> seen.axis == 0)))
                .forEach((layer, axes) -> responses.put(
                        layer,
                        new Response(
                                along(axes.getOrDefault(true, List.of()), corrects),
                                along(axes.getOrDefault(false, List.of()), corrects),
                                Outline.ALL)));
        probed.stream()
                .collect(Collectors.groupingBy(EdgeFit.Probed::layer))
                .forEach((layer, own) -> responses.put(
                        layer, responses.getOrDefault(layer, Response.PLAIN).within(EdgeFit.of(own))));
        responses.values().removeIf(response -> response.isPlain() && !response.hasEdges());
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
