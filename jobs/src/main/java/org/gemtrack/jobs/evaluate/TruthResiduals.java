package org.gemtrack.jobs.evaluate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * A track's parameters beside those of the true track that it matches.
 *
 * @param label the true track's index in the truth's lists
 */
record TruthResiduals(StoredRow truth, int label, StoredRow track) {
    static final List<String> PARAMETERS = List.of("x", "y", "z", "theta", "phi", "dxdz", "dydz", "radius");
    static final List<String> TRUTH_COLUMNS = Stream.of("x", "y", "z", "dx", "dy", "dz", "radius")
            .map(name -> "truth_" + name)
            .toList();
    static final List<String> TRACK_COLUMNS = Stream.concat(
                    Stream.of("dx", "dy", "dz"), PARAMETERS.stream().flatMap(name -> Stream.of(name, name + "_error")))
            .toList();

    /** An angle or a slope that is known no better than this is near its pole, where errors are not Gaussian. */
    private static final double POLE = 0.1;

    /** A curve's point and direction depend on where along it they are taken, so only its radius is compared. */
    void addTo(TrackingScore score) {
        compare(score, "radius", trueValue("radius"));
        Vector3D point = vector(this::trueValue, ""), direction = vector(this::trueValue, "d");
        if (!"line".equals(track.get("shape"))) {
            return;
        }
        Vector3D nearest = point.add(vector(track::number, "").subtract(point).dotProduct(direction), direction);
        IntStream.range(0, 3).forEach(axis -> compare(score, PARAMETERS.get(axis), nearest.toArray()[axis]));
        Vector3D along = direction.dotProduct(vector(track::number, "d")) < 0 ? direction.negate() : direction;
        double phi = track.number("phi");
        compareAngle(score, "theta", Math.atan2(Math.hypot(along.getX(), along.getY()), along.getZ()), "phi_error");
        compareAngle(score, "phi", phi + Math.IEEEremainder(along.getAlpha() - phi, 2 * Math.PI), "phi_error");
        compareAngle(score, "dxdz", along.getX() / along.getZ(), "dxdz_error");
        compareAngle(score, "dydz", along.getY() / along.getZ(), "dydz_error");
    }

    private void compareAngle(TrackingScore score, String name, double wanted, String errorAtPole) {
        if (track.number(errorAtPole) < POLE) {
            compare(score, name, wanted);
        }
    }

    private void compare(TrackingScore score, String name, double wanted) {
        double residual = track.number(name) - wanted, pull = residual / track.number(name + "_error");
        if (Double.isFinite(pull)) {
            score.add(name, residual, pull);
        }
    }

    private double trueValue(String name) {
        return truth.numbers("truth_" + name).skip(label).findFirst().orElse(Double.NaN);
    }

    private static Vector3D vector(ToDoubleFunction<String> column, String prefix) {
        double z = column.applyAsDouble(prefix + "z");
        return new Vector3D(
                column.applyAsDouble(prefix + "x"), column.applyAsDouble(prefix + "y"), Double.isNaN(z) ? 0 : z);
    }
}
