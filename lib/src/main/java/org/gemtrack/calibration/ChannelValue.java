package org.gemtrack.calibration;

import java.io.Serializable;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.spectrum.Peak;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * A channel's MIP value, and where it came from.
 *
 * @param place where it is on its layer, if that is known
 * @param entries the channel's own, whichever spectrum was fitted
 * @param thickness NaN if it is not known
 */
public record ChannelValue(
        SensorId layer,
        Pad pad,
        @Nullable Vector2 place,
        long entries,
        Peak peak,
        Level source,
        Health health,
        double thickness,
        Drawing drawing)
        implements Serializable {
    /** The spectrum that gave a value. */
    public enum Level {
        CHANNEL,
        CHIP,
        LAYER,
        MASKED;

        /** Returns that of a pad's own spectrum. Without channel numbers, it is its chip's or its layer's. */
        public static Level own(Pad pad) {
            return pad.channel() != Pad.NONE ? CHANNEL : pad.chip() != Pad.NONE ? CHIP : LAYER;
        }
    }

    public @Nullable Integer chip() {
        return Pad.orNull(pad.chip());
    }

    public @Nullable Integer channel() {
        return Pad.orNull(pad.channel());
    }

    public ChannelValue onChip(int chip) {
        return new ChannelValue(
                layer, new Pad(chip, pad.channel()), place, entries, peak, source, health, thickness, drawing);
    }

    public double mpv() {
        return peak.mpv();
    }

    public boolean isOwn() {
        return source == Level.own(pad);
    }

    /** Returns why a channel that is not masked has no value. */
    public @Nullable String failure() {
        return source == Level.MASKED ? null : peak.failure();
    }
}
