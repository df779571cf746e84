package org.gemtrack.detector;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of how much a layer scatters. The rest is null.
 *
 * @param scattering the width of its kinks, in radians
 * @param material its thickness in radiation lengths, which counts only without that
 */
public record GivenThickness(
        @Nullable Double scattering, @Nullable Double material) implements Serializable {
    public static final GivenThickness NONE = new GivenThickness(null, null);

    /** People give scattering angles in milliradians. */
    public static final double MRAD = 1e-3;

    public boolean isKnown() {
        return scattering != null || material != null;
    }

    public boolean followsMomentum() {
        return scattering == null && material != null && material > 0;
    }

    /** Returns the width of its kinks in a beam, or else some other. */
    public double kink(Beam beam, double otherwise) {
        return scattering != null ? scattering : material != null ? beam.kink(material) : otherwise;
    }
}
