package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.gemtrack.calibration.PadMap;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Showers;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.RawEvent;
import org.jspecify.annotations.Nullable;

/**
 * What a job needs beyond its plan to measure the layers with its tracks.
 *
 * @param showers null if the input has no layers
 */
public record Measuring(@Nullable Showers showers, PadMap pads) implements Serializable {
    static final Measuring NOTHING = new Measuring(null, PadMap.NONE);

    /** Takes a sample, which is read only if the settings leave something open. */
    static Measuring of(Plan plan, Supplier<List<RawEvent>> sample) {
        if (!plan.layout().has(Field.LAYER)) {
            return NOTHING;
        }
        Preparation preparation = plan.preparation();
        Setup setup = plan.setup();
        if (setup == null) {
            return new Measuring(
                    Showers.of(
                            plan.resolution(),
                            sample.get().stream().map(preparation::hits).toList()),
                    PadMap.NONE);
        }
        Detector detector = setup.detector();
        Showers showers = Showers.of(
                detector,
                plan.settings().detector().usualHits(),
                () -> sample.get().stream()
                        .map(preparation::readout)
                        .map(detector::placeUsed)
                        .toList());
        boolean placesPads = plan.layout().has(Field.CHANNEL)
                && (plan.calibrates() || !preparation.mask().isEmpty());
        Preparation unmasked = preparation.unmasked();
        return new Measuring(
                showers,
                placesPads
                        ? PadMap.of(sample.get().stream().map(unmasked::readout).toList(), detector.axes())
                        : PadMap.NONE);
    }
}
