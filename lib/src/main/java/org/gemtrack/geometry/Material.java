package org.gemtrack.geometry;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.solvers.UnivariateSolverUtils;

/** Highland's formula for multiple scattering in a thin layer. Momenta are in GeV, and thicknesses in radiation lengths. */
public final class Material {
    private static final double GEV = 0.0136, LOG_TERM = 0.038;

    /** Below this thickness the formula has no meaning, and its logarithm would make the angle negative. */
    private static final double THINNEST = 1e-9;

    private Material() {}

    /** Returns the width of the kink that a layer gives a particle at normal incidence, in radians and on each axis. */
    public static double kink(double thickness, Particle particle, double momentum) {
        double beta = particle.beta(momentum);
        return GEV
                / (beta * momentum)
                * Math.sqrt(thickness)
                * (1 + LOG_TERM * Math.log(Math.max(THINNEST, thickness) / (beta * beta)));
    }

    /** Returns the thickness that gives a kink. */
    public static double thickness(double kink, Particle particle, double momentum) {
        return kink > 0 ? solve(thickness -> kink(thickness, particle, momentum), kink) : 0;
    }

    /** Returns the momentum at which a thickness gives a kink. */
    public static double momentum(double kink, double thickness, Particle particle) {
        return solve(momentum -> kink(thickness, particle, momentum), kink);
    }

    /** The formula is nearly a power law in each argument, so the root is sought among logarithms. */
    private static double solve(DoubleUnaryOperator kinkOf, double kink) {
        return Math.exp(UnivariateSolverUtils.solve(
                log -> Math.log(kinkOf.applyAsDouble(Math.exp(log)) / kink), -60, 30, 1e-12));
    }
}
