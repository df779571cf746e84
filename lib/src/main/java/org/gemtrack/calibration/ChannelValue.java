package org.gemtrack.calibration;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * A channel's MIP value, and where it came from.
 *
 * @param entries the channel's own, whichever spectrum was fitted
 * @param thickness NaN if it is not known
 */
public record ChannelValue(int layer, Pad pad, long entries, Peak peak, Level source, Health health, double thickness)
        implements Serializable {
    /** The spectrum that gave a value. */
    public enum Level {
        CHANNEL,
        CHIP,
        LAYER,
        MASKED
    }

    public @Nullable Integer chip() {
        return Pad.orNull(pad.chip());
    }

    public @Nullable Integer channel() {
        return Pad.orNull(pad.channel());
    }

    /** Returns why a channel that is not masked has no value. */
    public @Nullable String failure() {
        return source == Level.MASKED ? null : peak.failure();
    }
}
