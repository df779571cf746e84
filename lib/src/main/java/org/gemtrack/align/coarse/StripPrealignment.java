package org.gemtrack.align.coarse;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Mounting;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.AffineRegression;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** Places strips roughly: each view by itself, as a stack that measures one coordinate, and stereo strips by tracks. */
final class StripPrealignment {
    /** Strips that correlate so many times more loosely than the third best of their view are probably turned, and wait for tracks. */
    private static final double LOOSE = 3;

    private static final Axes VIEW = Axes.of(0, 1);

    private StripPrealignment() {}

    /** Returns those of some layers that could be placed, by slot. A pixel plane must be in both views. */
    static SortedMap<Integer, CoarsePlacement> of(Detector detector, List<LayerPoints> layers) {
        List<Map<Integer, CoarsePlacement>> views = List.of(view(detector, layers, 0), view(detector, layers, 1));
        var placed = new TreeMap<Integer, CoarsePlacement>();
        for (int slot : views.stream().allMatch(view -> view.size() >= 3) ? detector.tracking() : new int[0]) {
            Face face = detector.sensor(slot).face();
            CoarsePlacement u = views.get(0).get(slot), v = views.get(1).get(slot), one = u == null ? v : u;
            if (face.hasStrips() && one != null) {
                placed.put(slot, turned(one, face, 0));
            } else if (u != null && v != null) {
                var plane = new Plane(
                        u.plane().u0(),
                        u.plane().ux(),
                        0,
                        v.plane().u0(),
                        0,
                        v.plane().ux(),
                        face.depth(),
                        face.slopes().u(),
                        face.slopes().v());
                placed.put(
                        slot,
                        new CoarsePlacement(
                                new Mounting(
                                        u.mounting().mirrored() != v.mounting().mirrored(),
                                        v.mounting().mirrored() ? 2 : 0),
                                plane,
                                new Vector2(u.width().u(), v.width().u())));
            }
        }
        return placed;
    }

    private static Map<Integer, CoarsePlacement> view(Detector detector, List<LayerPoints> layers, int axis) {
        IntFunction<Face> face = slot -> detector.sensor(slot).face();
        SortedMap<Integer, LayerCorrelation> all = Prealignment.of(
                layers.stream()
                        .filter(layer -> face.apply(layer.slot()).view() != 1 - axis)
                        .map(layer -> face.apply(layer.slot()).hasStrips() ? layer : layer.view(axis))
                        .toList(),
                VIEW,
                true);
        double[] widths = all.values().stream()
                .mapToDouble(layer -> layer.scatter().widths().u())
                .sorted()
                .toArray();
        var placed = new HashMap<Integer, CoarsePlacement>();
        all.forEach((slot, layer) -> {
            if (layer.scatter().widths().u() <= LOOSE * widths[2]
                    || !face.apply(slot).hasStrips()) {
                placed.put(slot, CoarsePlacement.of(layer, face.apply(slot)));
            }
        });
        return placed;
    }

    /** Takes strips that were placed along the direction that they measure, and the angle of that from its nominal one. */
    private static CoarsePlacement turned(CoarsePlacement along, Face face, double angle) {
        Matrix2 axes = Matrix2.turn(angle).times(axes(face)),
                m = axes.times(Matrix2.diagonal(along.plane().ux(), 1));
        Vector2 origin = axes.times(new Vector2(along.plane().u0(), 0));
        return new CoarsePlacement(
                along.mounting(),
                new Plane(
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
