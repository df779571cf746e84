package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.Iterator;
import java.util.TreeMap;
import org.gemtrack.calibration.LayerCalibration;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.detector.Detector;
import org.gemtrack.jobs.calibrate.Calibration;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;

/** Adds up a share of what the fit tasks summed, and calibrates the layers in it. */
final class MergeTask {
    private MergeTask() {}

    static Summary run(Plan plan, int partition, Iterator<Serializable> sums, Attempts attempts) throws IOException {
        var summary = new Summary();
        var layers = new TreeMap<Integer, LayerSpectra<Key>>();
        var keys = new KeyHashes();
        while (sums.hasNext()) {
            Serializable sum = sums.next();
            if (sum instanceof LayerSpectra<?>) {
                @SuppressWarnings("unchecked") // Every task names its runs by keys.
                var spectra = (LayerSpectra<Key>) sum;
                layers.merge(spectra.layer(), spectra, LayerSpectra::add);
            } else if (sum instanceof KeyHashes share) {
                keys.add(share);
            } else {
                summary.add((Summary) sum);
            }
        }
        summary.mayRepeatKeys = keys.hasRepeats();
        if (plan.calibrates()) {
            Detector detector = plan.flat();
            LayerCalibration.Rules rules = plan.settings().mip().fitting();
            layers.forEach((layer, spectra) -> {
                plan.mask().mark(spectra, rules);
                if (detector != null && detector.slot(layer) >= 0) {
                    spectra.locate(plan.measuring().pads(), detector.sensor(detector.slot(layer)), rules);
                    // That may have shown channels to exist which have no hits.
                    plan.mask().mark(spectra, rules);
                }
            });
            summary.add(Calibration.fit(
                    layers.values(), plan.settings(), plan.layout().runKind(), attempts, partition));
        }
        summary.timing.ended(Timing.Step.CALIBRATING);
        return summary;
    }
}
