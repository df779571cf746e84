package org.gemtrack.align.coarse;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * A layer that is placed well enough to find tracks with wide errors. Its frame need not be a rigid one.
 *
 * @param width how far its clusters are from where their neighbours put them, along its own axes
 */
public record CoarsePlacement(Mounting mounting, Frame frame, Vector2 width) {
    static CoarsePlacement of(LayerCorrelation found, Face face) {
        Matrix2 m = found.matrix();
        Vector2 at = found.offset(), slopes = face.slopes();
        var frame = new Frame(at.u(), m.uu(), m.uv(), at.v(), m.vu(), m.vv(), face.depth(), slopes.u(), slopes.v());
        return new CoarsePlacement(found.mounting(), frame, found.scatter().widths());
    }

    /**
     * Places a layer by where tracks cross it. Returns null if its clusters do not follow them.
     *
     * @param crossings those of an event, as u and v in turn
     */
    public static @Nullable CoarsePlacement byTracks(
            Detector detector, int slot, List<LayerClusters> events, IntFunction<double[]> crossings) {
        var pairs = new ClusterPairs();
        for (int event = 0; event < events.size() && !pairs.isFull(); event++) {
            if (events.get(event).count(slot) > 0) {
                pairs.add(crossings.apply(event), events.get(event), slot);
            }
        }
        Face face = detector.sensor(slot).face();
        LayerCorrelation found =
                face.hasStrips() ? null : LayerCorrelation.of(pairs, detector.axes(), face.pitch(), true);
        CoarsePlacement placed = face.hasStrips()
                ? StripPrealignment.byTracks(face, pairs)
                : found != null && found.isSure() ? of(found, face) : null;
        return placed == null || face.nominal().equals(Frame.IDENTITY)
                ? placed
                : placed.fromNominal(face, Matrix2.IDENTITY);
    }

    /** Correlations cannot tell how a whole stack is turned or tilted. This returns it as near as it comes to where a geometry has it. */
    public static SortedMap<Integer, CoarsePlacement> nearNominal(
            Detector detector, SortedMap<Integer, CoarsePlacement> layers) {
        if (detector.sensors().stream()
                .allMatch(sensor -> sensor.face().nominal().equals(Frame.IDENTITY))) {
            return layers;
        }
        IntFunction<Matrix2> wanted = slot -> detector.sensor(slot).face().orientation(Mounting.NOMINAL);
        Stream<Matrix2> ofPixels = layers.entrySet().stream()
                .filter(layer -> detector.coordinates(layer.getKey()) == 2)
                .map(layer -> wanted.apply(layer.getKey())
                        .times(layer.getValue().frame.inPlane().inverse()));
        Matrix2 whole = Collections.min(
                Stream.concat(ofPixels, Mounting.all(detector.axes()).stream().map(Mounting::matrix))
                        .toList(),
                Comparator.comparingDouble(map -> layers.entrySet().stream()
                        .mapToDouble(layer -> distance(
                                map.times(layer.getValue().frame.inPlane()),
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
        Matrix2 map = whole.times(frame.inPlane());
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
                        .frame(face)
                        .with(face.hasStrips() ? turned : map, whole.times(frame.place(0, 0))),
                width);
    }
}
