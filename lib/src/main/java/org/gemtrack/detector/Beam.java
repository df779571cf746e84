package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.geometry.Material;
import org.gemtrack.geometry.Particle;
import org.gemtrack.stats.Vector2;

/**
 * The particles of a run. What is not known is NaN.
 *
 * @param momentum in GeV: that at which the layers scatter as much as the detector says
 * @param softness how many times that scattering this run's usual particle has
 * @param spread the width of the logarithm of its particles' scattering, which is nearly that of their momenta
 * @param slopes their mean direction
 * @param divergence the widths of their slopes about that
 */
public record Beam(
        Particle particle, double momentum, double softness, double spread, Vector2 slopes, Vector2 divergence)
        implements Serializable {
    public static final Beam UNKNOWN =
            new Beam(Particle.MUON, Double.NaN, 1, Double.NaN, Vector2.UNKNOWN, Vector2.UNKNOWN);

    /** In GeV: what stands in for a momentum that is not known. It is the one that Corryvreckan assumes. */
    private static final double USUAL_MOMENTUM = 5;

    /** Tracks may come from any direction through the layers: their slopes are taken to have this width. */
    public static final Vector2 ANY_DIRECTION = new Vector2(1, 1);

    /** In radiation lengths: that of a usual sensor. How scattering follows momentum hardly depends on it. */
    private static final double THIN = 0.003;

    public boolean hasDirection() {
        return !Double.isNaN(slopes.length() + divergence.length());
    }

    public double momentumOrUsual() {
        return Double.isNaN(momentum) ? USUAL_MOMENTUM : momentum;
    }

    /** Returns the width of the kink that so many radiation lengths give. */
    public double kink(double material) {
        return Material.kink(material, particle, momentumOrUsual());
    }

    /** Returns the radiation lengths that give a kink. */
    public double material(double kink) {
        return Material.thickness(kink, particle, momentumOrUsual());
    }

    /** Returns the momentum of this run's usual particle. */
    public double ownMomentum() {
        return Double.isNaN(momentum) ? momentum : Material.momentum(softness * kink(THIN), THIN, particle);
    }

    /** Returns it with what it leaves open taken from another. */
    public Beam or(Beam other) {
        Beam aimed = hasDirection() ? this : other;
        return at(Double.isNaN(momentum) ? other.momentum : momentum)
                .scattering(softness, Double.isNaN(spread) ? other.spread : spread)
                .towards(aimed.slopes, aimed.divergence);
    }

    public Beam at(double otherMomentum) {
        return new Beam(particle, otherMomentum, softness, spread, slopes, divergence);
    }

    public Beam scattering(double otherSoftness, double otherSpread) {
        return new Beam(particle, momentum, otherSoftness, otherSpread, slopes, divergence);
    }

    public Beam towards(Vector2 otherSlopes, Vector2 otherDivergence) {
        return new Beam(particle, momentum, softness, spread, otherSlopes, otherDivergence);
    }
}
