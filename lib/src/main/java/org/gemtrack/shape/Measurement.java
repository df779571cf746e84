package org.gemtrack.shape;

import java.io.Serializable;

/**
 * A value with its uncertainty.
 *
 * @param value the value
 * @param error one standard deviation; infinite where it is not known, or NaN from a {@link SimpleShape}
 */
public record Measurement(double value, double error) implements Serializable {}
