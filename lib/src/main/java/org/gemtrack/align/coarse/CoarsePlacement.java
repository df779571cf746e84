package org.gemtrack.align.coarse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.EdgeFit;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/**
 * A layer that is placed well enough to find tracks with wide errors. Its plane need not be a rigid one.
 *
 * @param width how far its clusters are from where their neighbours put them, along its own axes
 */
public record CoarsePlacement(Mounting mounting, Plane plane, Vector2 width) {
    /** Places what it can of the layers that make tracks, by how their clusters correlate in events that share a beam. */
    public static SortedMap<Integer, CoarsePlacement> byCorrelations(
            Detector detector, List<LayerClusters> events, IntFunction<GivenPlacement> given) {
        List<LayerPoints> layers = Arrays.stream(detector.tracking())
                .mapToObj(slot -> LayerPoints.of(detector, slot, events, given.apply(slot)))
                .toList();
        // Three layers of points make tracks by themselves, which then place any strips.
        List<LayerPoints> whole = layers.stream()
                .filter(layer ->
                        detector.coordinates(layer.slot()) == detector.axes().across())
                .toList();
        if (whole.size() < 3) {
            return nearNominal(detector, StripPrealignment.of(detector, layers));
        }
        var placed = new TreeMap<Integer, CoarsePlacement>();
        Prealignment.of(whole, detector.axes(), false)
                .forEach((slot, found) ->
                        placed.put(slot, of(found, detector.sensor(slot).face())));
        return nearNominal(detector, placed);
    }

    /** Returns a sensor in this place, with errors that cover some share of the width. */
    public Sensor applyTo(Sensor sensor, Axes axes, double shareOfWidth, Vector2 least) {
        Vector2 resolution = Vector2.of(axis -> Math.max(shareOfWidth * width.at(axis), least.at(axis)));
        return sensor.as(Sensor.Role.TRACKING)
                .at(Placement.mounted(mounting), plane)
                .withErrors(axes.resolution(resolution), sensor.scattering());
    }

    static CoarsePlacement of(LayerCorrelation found, Face face) {
        Matrix2 m = found.matrix();
        Vector2 at = found.offset(), slopes = face.slopes();
        var plane = new Plane(at.u(), m.uu(), m.uv(), at.v(), m.vu(), m.vv(), face.depth(), slopes.u(), slopes.v());
        return new CoarsePlacement(found.mounting(), plane, found.scatter().widths());
    }

    /** Places a layer by where some events' tracks cross it. Returns null if its clusters do not follow them. */
    public static @Nullable CoarsePlacement byTracks(
            Detector detector, int slot, List<TrackedEvent> events, List<LayerClusters> clusters) {
        Plane now = detector.sensor(slot).plane();
        if (detector.sensor(slot).isOnePad()) {
            return ofOnePad(detector, slot, events, clusters);
        }
        var pairs = ClusterPairs.of(
                event -> events.get(event)
                        .trajectories()
                        .map(track -> track.predictions()[slot])
                        .flatMapToDouble(at -> DoubleStream.of(now.u(at.x(), at.y()), now.v(at.x(), at.y())))
                        .toArray(),
                LayerPoints.of(detector, slot, clusters, GivenPlacement.NONE).events());
        Face face = detector.sensor(slot).face();
        LayerCorrelation found =
                face.hasStrips() ? null : LayerCorrelation.of(pairs, detector.axes(), face.pitch(), true);
        CoarsePlacement placed = face.hasStrips()
                ? StripPrealignment.byTracks(face, pairs)
                : found != null && found.isSure() ? of(found, face) : null;
        return placed == null || face.nominal().equals(Plane.IDENTITY)
                ? placed
                : placed.fromNominal(face, Matrix2.IDENTITY);
    }

    /** A single pad's hits are all alike, so only whether it fires follows the tracks. */
    private static @Nullable CoarsePlacement ofOnePad(
            Detector detector, int slot, List<TrackedEvent> events, List<LayerClusters> clusters) {
        Sensor sensor = detector.sensor(slot);
        var probed = new ArrayList<EdgeFit.Probed>();
        for (int k = 0; k < events.size(); k++) {
            boolean hit = clusters.get(k).count(slot) > 0;
            events.get(k)
                    .trajectories()
                    .limit(hit && events.get(k).tracks().size() > 1 ? 0 : Long.MAX_VALUE)
                    .map(track -> track.predictions()[slot])
                    .forEach(at -> probed.add(new EdgeFit.Probed(sensor.id(), (float) at.x(), (float) at.y(), hit)));
        }
        IntFunction<double[]> places = axis -> probed.stream()
                .filter(EdgeFit.Probed::hit)
                .mapToDouble(each -> each.at(axis))
                .sorted()
                .toArray();
        Vector2 width = Vector2.of(axis -> Quantiles.width(places.apply(axis)));
        // A pad that is larger than the beam shows no edge.
        if (EdgeFit.of(probed).equals(Outline.ALL)
                && !(width.length() < sensor.pitch().length() / 3)) {
            return null;
        }
        Plane now = sensor.plane();
        Vector2 off = Vector2.of(axis -> Quantiles.of(places.apply(axis), 0.5))
                .minus(sensor.outline().middle());
        return new CoarsePlacement(
                sensor.placement().mounting(), now.with(now.inPlane(), now.place(off.u(), off.v())), width);
    }

    /** Correlations cannot tell how a whole stack is turned or tilted. This returns it as near as it comes to where a geometry has it. */
    private static SortedMap<Integer, CoarsePlacement> nearNominal(
            Detector detector, SortedMap<Integer, CoarsePlacement> layers) {
        if (detector.sensors().stream()
                .allMatch(sensor -> sensor.face().nominal().equals(Plane.IDENTITY))) {
            return layers;
        }
        IntFunction<Matrix2> wanted = slot -> detector.sensor(slot).face().orientation(Mounting.NOMINAL);
        Stream<Matrix2> ofPixels = layers.entrySet().stream()
                .filter(layer -> detector.coordinates(layer.getKey()) == 2)
                .map(layer -> wanted.apply(layer.getKey())
                        .times(layer.getValue().plane.inPlane().inverse()));
        Matrix2 whole = Collections.min(
                Stream.concat(ofPixels, Mounting.all(detector.axes()).stream().map(Mounting::matrix))
                        .toList(),
                Comparator.comparingDouble(map -> layers.entrySet().stream()
                        .mapToDouble(layer -> distance(
                                map.times(layer.getValue().plane.inPlane()),
                                wanted.apply(layer.getKey()),
                                detector.sensor(layer.getKey()).face()))
                        .sum()));
        var moved = new TreeMap<>(layers);
        moved.replaceAll(
                (slot, layer) -> layer.fromNominal(detector.sensor(slot).face(), whole));
        return moved;
    }

    /** Returns how far apart two maps take the axes that a face measures. */
    private static double distance(Matrix2 one, Matrix2 other, Face face) {
        return Math.hypot(one.uu() - other.uu(), one.vu() - other.vu())
                + (face.hasStrips() ? 0 : Math.hypot(one.uv() - other.uv(), one.vv() - other.vv()));
    }

    /** Maps it as a whole stack is, and counts its mounting from the nominal one. */
    private CoarsePlacement fromNominal(Face face, Matrix2 whole) {
        Matrix2 map = whole.times(plane.inPlane());
        Mounting own = Collections.min(
                Mounting.all(face.hasStrips() ? Axes.of(0, 1) : Axes.of(0, 0, 1)),
                Comparator.comparingDouble(tried -> distance(map, face.orientation(tried), face)));
        Matrix2 plain = face.orientation(own),
                turned =
                        Matrix2.turn(Math.atan2(map.vu(), map.uu()) - Math.atan2(plain.vu(), plain.uu()))
                                .times(plain);
        return new CoarsePlacement(
                own,
                Placement.mounted(own)
                        .plane(face)
                        .with(face.hasStrips() ? turned : map, whole.times(plane.place(0, 0))),
                width);
    }
}
