package org.gemtrack.jobs.report.event;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Measurement;
import org.hipparchus.geometry.euclidean.threed.Vector3D;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.stat.correlation.Covariance;

/** The lines that draw a track, in up to three axes. A point of NaNs lifts the pen. */
final class TrackOutline {
    private static final int STEPS_PER_TURN = 72, MOST_STEPS = 2000;

    private TrackOutline() {}

    static List<Vector3D> of(Track track, Hits hits) {
        Geometry shape = track.geometry();
        if (shape.isCurved()) {
            return spiral(shape);
        } else if (shape.parameters().containsKey("radius")) {
            double radius = parameter(shape, "radius");
            return rings(
                    vector(shape, shape::point),
                    Stream.of(Vector3D.PLUS_I, Vector3D.PLUS_J, Vector3D.PLUS_K)
                            .map(axis -> axis.scalarMultiply(radius))
                            .toList());
        } else if (shape.parameters().containsKey("sigma_major")) {
            return rings(vector(shape, shape::point), twoSigmas(track, hits));
        }
        return List.of(vector(shape, shape::start), vector(shape, shape::end));
    }

    private static Vector3D vector(Geometry shape, IntToDoubleFunction component) {
        return new Vector3D(
                component.applyAsDouble(0),
                shape.dimension() > 1 ? component.applyAsDouble(1) : 0,
                shape.dimension() > 2 ? component.applyAsDouble(2) : 0);
    }

    /** Returns zero for one that the shape lacks. */
    private static double parameter(Geometry shape, String name) {
        return shape.parameters().getOrDefault(name, new Measurement(0, 0)).value();
    }

    /** A helix, or a circle as one without pitch, to either side of its middle. */
    private static List<Vector3D> spiral(Geometry shape) {
        var centre =
                new Vector3D(parameter(shape, "center_x"), parameter(shape, "center_y"), parameter(shape, "center_z"));
        Vector3D outward = vector(shape, shape::point).subtract(centre), direction = vector(shape, shape::direction);
        Vector3D binormal = outward.normalize().crossProduct(direction);
        double radius = outward.getNorm(),
                rise = parameter(shape, "sense") * parameter(shape, "pitch") / (2 * Math.PI),
                speed = Math.hypot(radius, rise);
        var around = new Vector3D(radius / speed, direction, -rise / speed, binormal);
        var field = new Vector3D(rise / speed, direction, radius / speed, binormal);
        return turn(
                parameter(shape, "turns"),
                angle -> new Vector3D(
                        1, centre, Math.cos(angle), outward, radius * Math.sin(angle), around, rise * angle, field));
    }

    /** An ellipse through each two of a body's half-axes. */
    private static List<Vector3D> rings(Vector3D centre, List<Vector3D> axes) {
        var points = new ArrayList<Vector3D>();
        for (int a = 0; a < axes.size(); a++) {
            for (Vector3D other : axes.subList(0, a)) {
                Vector3D one = axes.get(a);
                points.addAll(turn(1, angle -> new Vector3D(1, centre, Math.cos(angle), one, Math.sin(angle), other)));
                points.add(Vector3D.NaN);
            }
        }
        return points;
    }

    private static List<Vector3D> twoSigmas(Track track, Hits hits) {
        double[][] rows = Arrays.stream(track.hits())
                .mapToObj(hit ->
                        vector(track.geometry(), axis -> hits.at(axis, hit)).toArray())
                .toArray(double[][]::new);
        var principal = new EigenDecompositionSymmetric(new Covariance(rows).getCovarianceMatrix(), 1e-12, true);
        return IntStream.range(0, Math.min(3, hits.dimension()))
                .mapToObj(rank -> new Vector3D(principal.getEigenvector(rank).toArray())
                        .scalarMultiply(2 * Math.sqrt(Math.max(0, principal.getEigenvalue(rank)))))
                .toList();
    }

    private static List<Vector3D> turn(double turns, DoubleFunction<Vector3D> at) {
        int steps = (int) Math.min(MOST_STEPS, 12 + STEPS_PER_TURN * turns);
        return IntStream.rangeClosed(0, steps)
                .mapToObj(step -> at.apply(2 * Math.PI * turns * ((double) step / steps - 0.5)))
                .toList();
    }
}
