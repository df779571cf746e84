package org.gemtrack.shape;

import java.util.stream.IntStream;

/**
 * A circle or a sphere. It is round in the input's unit, so it works in that of the first axis's resolution, and weighs
 * a miss by the resolution in its own direction.
 */
abstract class RoundModel implements Model, Refinement.Linearisable {
    final Points points;
    final RoundFit round;
    final Refinement refinement;

    /** The centre's coordinates, then the radius. */
    final double[] fitted;

    /** Each axis's resolution over the first's. */
    final double[] stretch;

    private final double[] gradient;
    private final int dimension;
    private final boolean byDescent;
    private boolean converged = true;

    RoundModel(Points points, boolean byDescent) {
        this.points = points;
        this.byDescent = byDescent;
        dimension = points.dimension();
        fitted = new double[dimension + 1];
        gradient = new double[dimension + 1];
        round = new RoundFit(dimension, fitted);
        refinement = new Refinement(dimension + 1);
        stretch = IntStream.range(0, dimension)
                .mapToDouble(a -> points.resolution(a) / points.resolution(0))
                .toArray();
    }

    @Override
    public int parameters() {
        return dimension + 1;
    }

    @Override
    public int codimension() {
        return 1;
    }

    @Override
    public boolean converged() {
        return converged;
    }

    @Override
    public boolean fit(int[] hits, double[] weights, int count) {
        round.reserve(count);
        for (int a = 0; a < dimension; a++) {
            for (int k = 0; k < count; k++) {
                round.points[a][k] = points.scaled(a, hits[k]) * stretch[a];
            }
        }
        // Even the descent needs to know that there is a centre to find.
        boolean curved = round.fit(weights, count);
        converged = !curved || !byDescent || round.descend(weights, count);
        return curved;
    }

    final double offset(int axis, int hit) {
        return points.scaled(axis, hit) * stretch[axis] - fitted[axis];
    }

    @Override
    public double distanceSquared(int hit) {
        double square = 0, variance = 0;
        for (int a = 0; a < dimension; a++) {
            double offset = offset(a, hit);
            square += offset * offset;
            variance += offset * offset * stretch[a] * stretch[a];
        }
        double miss = Math.sqrt(square) - fitted[dimension];
        return square > 0 ? miss * miss * square / variance : miss * miss;
    }

    @Override
    public void addTo(Refinement refinement, int hit) {

        gradient[dimension] = 0;
        for (int a = 0; a < dimension; a++) {
            gradient[a] = -offset(a, hit);
        }
        double distance = Vectors.normalise(gradient), variance = 0;
        for (int a = 0; a < dimension; a++) {
            variance += gradient[a] * gradient[a] * stretch[a] * stretch[a];
        }
        gradient[dimension] = -1;
        refinement.add(distance - fitted[dimension], distance > 0 ? variance : 1, gradient);
    }

    /** Refines the fit geometrically, unless it is the paper's, and finds its errors. */
    final void refine(int[] hits, int count) {
        if (byDescent) {
            refinement.linearise(this, hits, count);
        } else {
            refinement.minimise(fitted, this, hits, count);
        }
    }

    final Geometry withCentreAndRadius(Geometry geometry) {
        double unit = points.resolution(0);
        Geometry more = geometry;
        for (int a = 0; a < dimension; a++) {
            more = more.with(Vectors.CENTRE.get(a), unit * fitted[a], unit * refinement.error(a));
        }
        return more.with("radius", unit * fitted[dimension], unit * refinement.error(dimension));
    }
}
