package org.gemtrack.sim;

import java.io.Serializable;
import java.util.random.RandomGenerator;
import org.gemtrack.sim.beamline.ParticleGunTest;

/** A source of simulated events with known truth. */
public interface Scenario extends Serializable {
    SimulatedEvent simulate(RandomGenerator random);

    /** Returns one event of a series. It depends on nothing else, so any machine can make any part of the series. */
    default SimulatedEvent event(long seed, long index) {
        return simulate(ParticleGunTest.random(seed, index));
    }
}
