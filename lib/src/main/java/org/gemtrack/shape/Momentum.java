package org.gemtrack.shape;

/** What a magnetic field makes of a radius. */
public final class Momentum {
    private static final double GEV_PER_TESLA_METRE = 0.299792458;

    private Momentum() {}

    /** Returns the momentum across the field of a particle of unit charge, in GeV/c. */
    public static Measurement transverse(Measurement radius, double metresPerUnit, double tesla) {
        double factor = GEV_PER_TESLA_METRE * Math.abs(tesla) * metresPerUnit;
        return new Measurement(factor * radius.value(), factor * radius.error());
    }
}
