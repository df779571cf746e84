package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * What can change of a layer in the course of a campaign.
 *
 * @param errors those of the placement's parameters; NaN where they are not known
 * @param resolution null unless it is not the sensor's usual one, as when that is tilted
 * @param hot the channels that are hot only now
 * @param offset how many events late a layer that is out of step is; zero if that is not known
 */
public record LayerState(
        Placement placement,
        List<Double> errors,
        @Nullable Vector2 resolution,
        Set<Channel> hot,
        Status status,
        int offset)
        implements Serializable {
    /** Whether its hits can be used. */
    public enum Status {
        ON,
        OFF,
        OUT_OF_STEP
    }

    public static LayerState at(Placement placement) {
        return at(placement, Collections.nCopies(Placement.PARAMETERS, Double.NaN));
    }

    public static LayerState at(Placement placement, List<Double> errors) {
        return new LayerState(placement, errors, null, Set.of(), Status.ON, 0);
    }

    public boolean isOn() {
        return status == Status.ON;
    }

    /** Tells whether its hits can make tracks, if need be once they are put back in step. */
    public boolean isUsable() {
        return isOn() || offset != 0;
    }

    public LayerState as(Status other, int late) {
        return new LayerState(placement, errors, resolution, hot, other, late);
    }

    public LayerState switchedOn() {
        return as(Status.ON, 0);
    }

    public LayerState with(Set<Channel> channels) {
        return new LayerState(placement, errors, resolution, channels, status, offset);
    }

    /** Returns this state in the place of another. */
    public LayerState placedAs(LayerState other) {
        return new LayerState(other.placement, other.errors, other.resolution, hot, status, offset);
    }

    public Sensor applyTo(Sensor sensor) {
        return sensor.at(placement)
                .masking(hot.isEmpty() ? sensor.mask() : sensor.mask().plusHot(hot))
                .withErrors(resolution == null ? sensor.resolution() : resolution, sensor.scattering())
                .as(isOn() ? sensor.role() : Sensor.Role.LEFT_OUT);
    }
}
