package org.gemtrack.vertex;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gemtrack.shape.Measurement;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.jspecify.annotations.Nullable;

/**
 * The closest approach of some tracks' ends, by least squares.
 *
 * @param chi2 which also counts how far each end is from it
 */
record VertexFit(List<TrackEnd> ends, RealVector place, RealMatrix covariance, double chi2) {
    /** Returns where the ends meet, unless some track does not end there. */
    static Optional<VertexFit> of(List<TrackEnd> ends) {
        // A track's error grows with the distance from its hits, so a first fit says where to take it.
        VertexFit fit = solve(ends, solve(ends, null).place);
        RealVector place = fit.place;
        boolean met =
                ends.stream().allMatch(end -> end.endsAt(place, shared(end, ends, true), shared(end, ends, false)));
        return met ? Optional.of(fit) : Optional.empty();
    }

    /** Weighs each track by its error at a guess, or else at its own end. */
    private static VertexFit solve(List<TrackEnd> ends, @Nullable RealVector guess) {
        RealVector origin = ends.get(0).point, pull = origin.mapMultiply(0);
        RealMatrix total = MatrixUtils.createRealMatrix(origin.getDimension(), origin.getDimension());
        double square = 0;
        for (TrackEnd end : ends) {
            // The ends' own places matter only where the tracks are parallel.
            RealMatrix weight = end.weight(guess == null ? end.point : guess, end.reach + shared(end, ends, true));
            RealVector offset = end.point.subtract(origin);
            total = total.add(weight);
            pull = pull.add(weight.operate(offset));
            square += offset.dotProduct(weight.operate(offset));
        }
        RealMatrix covariance = MatrixUtils.inverse(total);
        RealVector shift = covariance.operate(pull);
        return new VertexFit(ends, origin.add(shift), covariance, square - shift.dotProduct(pull));
    }

    /**
     * Returns the length that a track shares with others. Those that leave the same way can take its first hits, and
     * one that leaves the other way can give it some.
     */
    private static double shared(TrackEnd end, List<TrackEnd> ends, boolean sameWay) {
        return ends.stream()
                .filter(other -> other != end && (end.angle(other) < Math.PI / 2) == sameWay)
                .mapToDouble(end::shared)
                .max()
                .orElse(0);
    }

    Vertex toVertex(double sharpestKink) {
        double opening = Math.PI;
        for (int a = 0; a < ends.size(); a++) {
            for (int b = 0; b < a; b++) {
                opening = Math.min(opening, ends.get(a).angle(ends.get(b)));
            }
        }
        return new Vertex(
                ends.size() == 2 && Math.PI - opening < sharpestKink ? Vertex.Kind.KINK : Vertex.Kind.INTERACTION,
                IntStream.range(0, place.getDimension())
                        .mapToObj(a -> new Measurement(place.getEntry(a), Math.sqrt(covariance.getEntry(a, a))))
                        .toList(),
                ends.stream().map(end -> end.track).sorted().toList(),
                opening);
    }
}
