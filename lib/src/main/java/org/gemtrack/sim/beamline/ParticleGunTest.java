package org.gemtrack.sim.beamline;

import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** Some simulated runs of a layered detector. Each event depends only on its index, so any machine can make any of them. */
public interface ParticleGunTest extends Serializable {
    /** An event, and the run that it is in. */
    record Event(long run, long number, Rig.Shot shot) {}

    Event event(long index);

    /** Returns what a reconstruction should find, as the text of a CSV file. */
    String truth();

    /** Returns the random numbers of one event. */
    static RandomGenerator random(long seed, long index) {
        return new SplittableRandom(new SplittableRandom(seed).nextLong() + index).split();
    }
}
