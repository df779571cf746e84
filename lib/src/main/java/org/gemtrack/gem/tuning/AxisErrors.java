package org.gemtrack.gem.tuning;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.EventFit;
import org.gemtrack.stats.NormalEquations;

/**
 * Tells each axis's error from tracks' residuals. A residual r is the hit's error projected across the track by a matrix
 * P, so the mean of r_a² is the sum of P_ab² times the variance of axis b. Any shape gives r and P, as half of the first
 * and second derivatives of its squared distance.
 */
final class AxisErrors {
    /** The step of those derivatives, in resolutions. */
    private static final double STEP = 0.25;

    /** The hits' worth of belief in the present values, which keeps an axis that no track measures where it is. */
    private static final double PRIOR = 1;

    private final int dimension;

    /** For the variances. The curvature sums P_ab², and the gradient sums -r_a². */
    private final NormalEquations equations;

    AxisErrors(int dimension) {
        this.dimension = dimension;
        equations = NormalEquations.zero(dimension);
        IntStream.range(0, dimension).forEach(axis -> equations.addPrior(axis, 1, PRIOR));
    }

    void add(EventFit fit) {
        fit.found.forEach(track -> add(fit.event, track));
    }

    private void add(Event event, Component track) {
        double constraints = track.size * track.model.codimension(), ndf = track.ndf();
        for (int k = 0; !track.filled && ndf > 0 && k < track.size; k++) {
            for (int a = 0; a < dimension; a++) {
                double ahead = moved(event, track, k, a, STEP, a, 0), behind = moved(event, track, k, a, -STEP, a, 0);
                equations.gradient()[a] -= Math.pow((ahead - behind) / (4 * STEP), 2);
                for (int b = 0; b < dimension; b++) {
                    double bend = moved(event, track, k, a, STEP, b, STEP)
                            - ahead
                            - moved(event, track, k, a, 0, b, STEP)
                            + moved(event, track, k, a, 0, b, 0);
                    // A helix's distance jumps between turns.
                    equations.curvature()[a][b] +=
                            Math.min(1, Math.pow(bend / (2 * STEP * STEP), 2)) * ndf / constraints;
                }
            }
        }
    }

    private static double moved(Event event, Component track, int k, int a, double byA, int b, double byB) {
        int hit = track.hits[k];
        double atA = event.axes[a][hit], atB = event.axes[b][hit];
        event.axes[a][hit] += byA;
        event.axes[b][hit] += byB;
        double distance = track.model.distanceSquared(hit);
        event.axes[a][hit] = atA;
        event.axes[b][hit] = atB;
        return distance;
    }

    /** Returns each axis's variance, in units of its present one. */
    double[] variances() {
        return equations.minimum();
    }

    /** Returns the error of one of those, if the variances are about 1. */
    double error(int axis) {
        return Math.sqrt(2 * equations.covariance().getEntry(axis, axis));
    }

    /** Returns the axis that the tracks most run along. */
    int along() {
        return IntStream.range(0, dimension)
                .boxed()
                .min(Comparator.comparingDouble(a -> equations.curvature()[a][a]))
                .orElseThrow();
    }
}
