package org.gemtrack.align.coarse;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Mounting;
import org.gemtrack.stats.AffineRegression;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** Places strips roughly: each view by itself, as a stack that measures one coordinate, and stereo strips by tracks. */
public final class StripPrealignment {
    /** Strips that correlate so many times more loosely than the third best of their view are probably turned, and wait for tracks. */
    private static final double LOOSE = 3;

    private static final Axes VIEW = Axes.of(0, 1);

    private StripPrealignment() {}

    /** Returns those of the layers that make tracks that could be placed, by slot. A pixel plane must be in both views. */
    public static SortedMap<Integer, CoarsePlacement> of(Detector detector, List<LayerClusters> events) {
        List<Map<Integer, CoarsePlacement>> views = List.of(view(detector, events, 0), view(detector, events, 1));
        var placed = new TreeMap<Integer, CoarsePlacement>();
        for (int slot : views.stream().allMatch(view -> view.size() >= 3) ? detector.tracking() : new int[0]) {
            Face face = detector.sensor(slot).face();
            CoarsePlacement u = views.get(0).get(slot), v = views.get(1).get(slot), one = u == null ? v : u;
            if (face.hasStrips() && one != null) {
                placed.put(slot, turned(one, face, 0));
            } else if (u != null && v != null) {
                var frame = new Frame(
                        u.frame().u0(),
                        u.frame().ux(),
                        0,
                        v.frame().u0(),
                        0,
                        v.frame().ux(),
                        face.depth(),
                        face.slopes().u(),
                        face.slopes().v());
                placed.put(
                        slot,
                        new CoarsePlacement(
                                new Mounting(
                                        u.mounting().mirrored() != v.mounting().mirrored(),
                                        v.mounting().mirrored() ? 2 : 0),
                                frame,
                                new Vector2(u.width().u(), v.width().u())));
            }
        }
        return placed;
    }

    private static Map<Integer, CoarsePlacement> view(Detector detector, List<LayerClusters> events, int axis) {
        int[] slots = Arrays.stream(detector.tracking())
                .filter(slot -> detector.sensor(slot).face().view() != 1 - axis)
                .toArray();
        int[] own = Arrays.stream(slots)
                .map(slot -> detector.coordinates(slot) == 1 ? 0 : axis)
                .toArray();
        Description blank = Description.blank(VIEW);
        var flat = new Detector(
                blank,
                IntStream.range(0, slots.length)
                        .mapToObj(k -> {
                            Face face = detector.sensor(slots[k]).face();
                            return blank.sensor(
                                    k,
                                    new Face(
                                            face.middleDepth(),
                                            Vector2.ZERO,
                                            new Vector2(face.pitch().at(own[k]), 0),
                                            new Vector2(face.low().at(own[k]), 0),
                                            new Vector2(face.high().at(own[k]), 0)),
                                    new Vector2(1, 1));
                        })
                        .toList());
        var found = new Prealignment(
                flat, events.stream().map(event -> event.view(slots, own)).toList(), true);
        var placed = new HashMap<Integer, CoarsePlacement>();
        if (found.slots().size() >= 3) {
            SortedMap<Integer, CoarsePlacement> all = found.layers(k -> detector.coordinates(slots[k]) == 1
                    ? detector.description().given(detector.sensor(slots[k]).layer())
                    : LayerOverrides.NONE);
            double[] widths = all.values().stream()
                    .mapToDouble(layer -> layer.width().u())
                    .sorted()
                    .toArray();
            all.forEach((k, layer) -> {
                if (layer.width().u() <= LOOSE * widths[2] || detector.coordinates(slots[k]) > 1) {
                    placed.put(slots[k], layer);
                }
            });
        }
        return placed;
    }

    /** Takes strips that were placed along the direction that they measure, and the angle of that from its nominal one. */
    private static CoarsePlacement turned(CoarsePlacement along, Face face, double angle) {
        Matrix2 axes = Matrix2.turn(angle).times(axes(face)),
                m = axes.times(Matrix2.diagonal(along.frame().ux(), 1));
        Vector2 origin = axes.times(new Vector2(along.frame().u0(), 0));
        return new CoarsePlacement(
                along.mounting(),
                new Frame(
                        origin.u(),
                        m.uu(),
                        m.uv(),
                        origin.v(),
                        m.vu(),
                        m.vv(),
                        face.depth(),
                        face.slopes().u(),
                        0),
                new Vector2(along.width().u(), along.width().u()));
    }

    /**
     * Places strips of any angle by where tracks cross them. Unrelated pairs flatten a regression of the strips on the crossings,
     * but alike in both directions, so that gives their angle. Returns null if they do not follow the tracks.
     */
    static @Nullable CoarsePlacement byTracks(Face face, ClusterPairs pairs) {
        var regression = new AffineRegression(2);
        pairs.same((fromU, fromV, x, y) -> regression.add(1, fromU, fromV, x, 0));
        Vector2 nominal = axes(face).times(new Vector2(1, 0)),
                slope = new Vector2(regression.map().uu(), regression.map().uv());
        double angle = Math.atan((nominal.u() * slope.v() - nominal.v() * slope.u())
                / (nominal.u() * slope.u() + nominal.v() * slope.v()));
        // Where few hits are related, the regression is poor, and the nominal angle may do better.
        return DoubleStream.of(0, angle)
                .filter(Double::isFinite)
                .mapToObj(tried -> {
                    LayerCorrelation found = LayerCorrelation.of(
                            pairs.along(Matrix2.turn(tried).times(nominal)), VIEW, face.pitch(), true);
                    return found != null && found.isSure()
                            ? turned(CoarsePlacement.of(found, face), face, tried)
                            : null;
                })
                .filter(Objects::nonNull)
                .min(Comparator.comparingDouble(placed -> placed.width().u()))
                .orElse(null);
    }

    private static Matrix2 axes(Face face) {
        return face.view() == 0 ? Matrix2.IDENTITY : new Matrix2(0, 1, 1, 0);
    }
}
