package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.TreeMap;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.calibrate.CalibrationTables;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.Summary;
import org.gemtrack.jobs.results.Timing;

/** Adds up a share of what the fit tasks summed, and calibrates the layers in it. */
final class MergeTask {
    private MergeTask() {}

    static Summary run(Plan plan, int partition, Iterator<Serializable> sums, Attempts attempts) throws IOException {
        var summary = new Summary(plan);
        var layers = new TreeMap<SensorId, LayerSpectra>();
        var keys = new ArrayList<KeyHashes>();
        while (sums.hasNext()) {
            Serializable sum = sums.next();
            if (sum instanceof LayerSpectra spectra) {
                layers.merge(spectra.layer(), spectra, LayerSpectra::add);
            } else if (sum instanceof KeyHashes share) {
                keys.add(share);
            } else {
                summary.add((Summary) sum);
            }
        }
        summary.mayRepeatKeys = KeyHashes.haveRepeats(keys);
        if (plan.calibrates()) {
            layers.values()
                    .forEach(spectra -> spectra.finish(
                            plan.detector(), plan.pads(), plan.settings().mip().fitting()));
            var fitted = CalibrationTables.fit(
                    layers.values(),
                    plan.settings(),
                    plan.layout().runKind(),
                    plan.setup().conditions().periods(),
                    attempts,
                    partition);
            summary.calibration = fitted.calibration();
            summary.parts.addAll(fitted.parts());
        }
        summary.timing.ended(Timing.Step.CALIBRATING);
        return summary;
    }
}
