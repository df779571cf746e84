package org.gemtrack.trackfit;

import org.gemtrack.stats.Matrix2;

/**
 * Multiple scattering, as a thin scatterer gives it: a track is straight between layers, and has a Gaussian kink in
 * each. A layer's width of kink is that at normal incidence, and its variance grows with the path through the layer.
 */
public final class Scattering {
    /** The covariance of the two slopes' kinks, in a layer whose width is one radian. */
    public double uu, uv, vv;

    void aim(double slopeU, double slopeV) {
        // One factor of the secant is the longer path, and two more turn angles into slopes.
        double secantSquared = 1 + slopeU * slopeU + slopeV * slopeV, growth = secantSquared * Math.sqrt(secantSquared);
        uu = growth * (1 + slopeU * slopeU);
        uv = growth * slopeU * slopeV;
        vv = growth * (1 + slopeV * slopeV);
    }

    /** Returns the covariance of two combinations of the kinks, each given by its factors on u and v. */
    public double between(double firstU, double firstV, double secondU, double secondV) {
        return firstU * (uu * secondU + uv * secondV) + firstV * (uv * secondU + vv * secondV);
    }

    /** Returns the two independent kinks of unit variance that make up the covariance: its Cholesky factor's columns. */
    public Matrix2 factor() {
        double first = Math.sqrt(uu), shared = uv / first;
        return new Matrix2(first, 0, shared, Math.sqrt(vv - shared * shared));
    }
}
