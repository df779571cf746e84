package org.gemtrack.jobs.simulate;

import java.io.Serializable;
import org.gemtrack.sim.Scenario;

/** A run of a simulation: its number, and what happens in it. */
public record Run(long number, Scenario scenario) implements Serializable {}
