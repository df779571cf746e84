package org.gemtrack.calibration;

/** What the electronics wrote of an event's hits. A {@link Pad} comes in parts, so that no object is made for a hit. */
public interface Readings {
    int chip(int hit);

    int channel(int hit);

    /** Returns the energies with their pedestals still in them. */
    double[] energies();

    /** Returns a well-mixed number that depends only on which event this is. */
    long hash();

    default Pad pad(int hit) {
        return new Pad(chip(hit), channel(hit));
    }
}
