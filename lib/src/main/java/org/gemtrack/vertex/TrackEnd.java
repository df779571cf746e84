package org.gemtrack.vertex;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.fit.Result;
import org.gemtrack.shape.Geometry;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** One end of a track, continued along its tangent. */
final class TrackEnd {
    /** A Gaussian leaves one track in 16,000 beyond this many errors, so one that misses a place by more is not from it. */
    private static final double MISS = 4;

    /** In resolutions. Within this width of each other, two tracks can take each other's hits. */
    private static final double WIDTH = 2 * MISS;

    /** A random gap exceeds so many mean spacings once in e⁵, or 150, times. By default a vertex may be so far off. */
    private static final double SPACINGS = 5;

    final int track;
    final RealVector point;

    /** The unit direction in which the track would go on. */
    final RealVector outward;

    /** How far from the end its vertex may be, when no other track is in the way. */
    final double reach;

    private final double length;
    private final int points;
    private final boolean curved;
    private final double resolution;

    /** One hit's covariance, across the track. */
    private final RealMatrix across;

    /** Takes a reach of zero for the default. */
    TrackEnd(Result result, int track, boolean start, double reach) {
        Geometry geometry = result.tracks().get(track).geometry();
        int n = geometry.dimension();
        this.track = track;
        point = vector(n, start ? geometry::start : geometry::end);
        outward = vector(n, a -> start ? -geometry.startDirection(a) : geometry.endDirection(a));
        length = geometry.length();
        points = result.tracks().get(track).points();
        curved = geometry.isCurved();
        RealMatrix projection = MatrixUtils.createRealIdentityMatrix(n).subtract(outward.outerProduct(outward));
        RealMatrix hit = MatrixUtils.createRealDiagonalMatrix(
                vector(n, a -> Math.pow(result.resolution(a), 2)).toArray());
        across = projection.multiply(hit).multiply(projection);
        resolution = Math.sqrt(across.getTrace() / (n - 1));
        this.reach = reach > 0 ? reach : SPACINGS * length / (points - 1) + MISS * resolution;
    }

    private static RealVector vector(int dimension, IntToDoubleFunction component) {
        return new ArrayRealVector(
                IntStream.range(0, dimension).mapToDouble(component).toArray(), false);
    }

    /** Returns how far beyond the end a place is. */
    double beyond(RealVector place) {
        return place.subtract(point).dotProduct(outward);
    }

    /** Returns the length over which two tracks from one place run within each other's width. */
    double shared(TrackEnd other) {
        double sine = Math.sin(angle(other));
        return Math.min(WIDTH * Math.max(resolution, other.resolution) / sine, other.length);
    }

    double angle(TrackEnd other) {
        return Math.acos(Math.max(-1, Math.min(1, outward.dotProduct(other.outward))));
    }

    /** Tells cheaply whether two ends could share a vertex. */
    boolean isNear(TrackEnd other) {
        double most = reach + other.reach + Math.max(length, other.length);
        return track != other.track && point.getDistance(other.point) < most;
    }

    /** Returns the inverse covariance of a vertex near a place, which this end puts within a distance along the track. */
    RealMatrix weight(RealVector place, double distance) {
        // Inverted in a unit near the resolution, since the distance can be a million times as large.
        double variance = leverage(place) * resolution * resolution;
        RealMatrix along = outward.outerProduct(outward);
        RealMatrix weight = MatrixUtils.inverse(
                across.scalarMultiply(1 / (resolution * resolution)).add(along));
        return weight.subtract(along).scalarMultiply(1 / variance).add(along.scalarMultiply(1 / (distance * distance)));
    }

    /** Returns the track's variance at a place over a hit's: that of a line or a parabola through evenly spaced hits. */
    private double leverage(RealVector place) {
        double u = Math.pow(1 + 2 * beyond(place) / length, 2) * (points - 1) / (points + 1);
        return (1 + 3 * u + (curved ? 1.25 * (3 * u - 1) * (3 * u - 1) : 0)) / points;
    }

    /** Tells whether the track points at a place, and ends no more than some distances before or after it. */
    boolean endsAt(RealVector place, double before, double after) {
        double beyond = beyond(place), miss = place.getDistance(point.add(outward.mapMultiply(beyond)));
        return beyond < reach + before
                && -beyond < Math.min(length / 2, Math.min(length / 4, reach) + after)
                && miss < MISS * resolution * Math.sqrt(1 + leverage(place));
    }
}
