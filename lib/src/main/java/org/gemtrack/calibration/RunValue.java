package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.SortedSet;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.shape.Measurement;

/**
 * How a layer differs in one run from what its channels' constants say.
 *
 * @param scale what the constants must be multiplied by. It is that of the run's period, and 1 in the first
 * @param measured what the run alone says of that; NaN if it has too few entries
 * @param dead the channels that are dead in this run and not in all, and likewise those that are noisy
 */
public record RunValue(
        Key run, SensorId layer, Measurement scale, Measurement measured, SortedSet<Pad> dead, SortedSet<Pad> noisy)
        implements Serializable {}
