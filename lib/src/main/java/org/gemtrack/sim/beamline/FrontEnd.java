package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Erf;

/**
 * How a sensor that measures charge makes pixels of a crossing. Charges are in electrons.
 *
 * @param diffusion the Gaussian width over which the charge spreads
 * @param mpv the most probable charge of a particle
 * @param fast whether it sees only the particles that are in time
 */
public record FrontEnd(double diffusion, double mpv, double threshold, boolean fast) implements Serializable {
    /** The Landau's width over its mode, in thin silicon. */
    private static final double WIDTH = 0.1;

    /** The largest charge, in most probable ones. */
    private static final double SATURATION = 20;

    /** Draws from the standard Landau distribution, shifted to have its mode at zero. */
    public static double landau(RandomGenerator random) {
        double v = random.nextDouble(1e-9, Math.PI);
        return Math.log(v / (Math.sin(v) * random.nextExponential())) - v / Math.tan(v) + 0.22278298;
    }

    double charge(RandomGenerator random) {
        return mpv * Math.min(SATURATION, 1 + WIDTH * landau(random));
    }

    /** Returns the share of the charge that a pixel collects along one axis, if its middle is so far from the crossing. */
    double share(double distance, double pitch) {
        double unit = Math.sqrt(2) * diffusion;
        return Erf.erf((distance - pitch / 2) / unit, (distance + pitch / 2) / unit) / 2;
    }
}
