package org.gemtrack.geometry;

/** A kind of particle, with unit charge. Its mass decides how fast it is, and so how much it scatters. */
public enum Particle {
    MUON(0.105658),
    ELECTRON(0.000511),
    PION(0.139570),
    PROTON(0.938272);

    /** In GeV. */
    private final double mass;

    Particle(double mass) {
        this.mass = mass;
    }

    /** Returns its speed over that of light, at a momentum in GeV. */
    public double beta(double momentum) {
        return momentum / Math.hypot(momentum, mass);
    }
}
