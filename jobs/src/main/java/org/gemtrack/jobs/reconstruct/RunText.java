package org.gemtrack.jobs.reconstruct;

import java.util.List;
import org.gemtrack.jobs.calibrate.CalibrationText;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Console;

/** Says what a reconstruction found. */
record RunText(Plan plan, Summary summary, Console console) {
    /** Takes the events that failed the selection, and the input's columns that may hold an energy. */
    void print(double seconds, long deselected, List<String> likeEnergy) {
        console.result("%,d events in %.1f s, %,.0f a second", summary.events(), seconds, summary.events() / seconds);
        summary.statuses().forEach((status, count) -> {
            if (count > 0) {
                console.result("  %-14s%,12d", status, count);
            }
        });
        count(deselected, "more events failed input.select-events");
        console.result("%,d tracks", summary.tracks());
        count(summary.showers, "events hold a shower, and are left out of calibration and efficiencies");
        count(summary.skippedHits(), "hits were left out; see n_skipped in events/");
        if (!plan.settings().detector().leftOut().isEmpty()) {
            console.result(
                    "Layers %s are not used, as detector.left-out says",
                    plan.settings().detector().leftOut());
        }
        if (plan.constants() != null) {
            boolean thick = !plan.settings().layers().thickness().isEmpty();
            console.result(
                    "Energies in MIPs are by the calibration in %s%s",
                    String.valueOf(plan.settings().mip().constants()),
                    thick ? "" : "; without layers.thickness, mips_per_length is for each layer's thickness");
        }
        printCalibration(likeEnergy);
    }

    private void count(long count, String what) {
        if (count > 0) {
            console.result("%,d %s", count, what);
        }
    }

    private void printCalibration(List<String> likeEnergy) {
        if (plan.calibrates()) {
            CalibrationText.print(summary.calibration(), console);
            return;
        }
        boolean hasEnergy = plan.layout().has(Field.ENERGY);
        console.result("Calibration was skipped: the input has no %s column", hasEnergy ? "layer" : "energy");
        if (!hasEnergy
                && !likeEnergy.isEmpty()
                && plan.settings().input().columns().containsKey(Field.ENERGY)) {
            console.result(
                    "  If %s holds the energy, add --set input.columns.energy=%s",
                    String.join(" or ", likeEnergy), likeEnergy.get(0));
        }
    }
}
