package org.gemtrack.jobs.calibrate;

import org.gemtrack.calibration.Pad;
import org.gemtrack.calibration.Readings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.RawEvent;

/** An event of the input, as calibration reads it. */
public record EventReadings(RawEvent event) implements Readings {
    @Override
    public int chip(int hit) {
        return event.index(Field.CHIP, hit, Pad.NONE);
    }

    @Override
    public int channel(int hit) {
        return event.index(Field.CHANNEL, hit, Pad.NONE);
    }

    @Override
    public double[] energies() {
        return event.column(Field.ENERGY);
    }

    @Override
    public long hash() {
        return event.key().hash();
    }
}
