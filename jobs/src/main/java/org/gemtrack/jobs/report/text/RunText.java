package org.gemtrack.jobs.report.text;

import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.LearnedDetector;
import org.gemtrack.jobs.results.RunResult;
import org.gemtrack.jobs.results.Summary;

/** Says what a reconstruction found. */
public final class RunText {
    private final RunResult result;
    private final Plan plan;
    private final Summary summary;
    private final Console console;

    public RunText(RunResult result, Console console) {
        this.result = result;
        this.console = console;
        plan = result.plan();
        summary = result.summary();
    }

    public void print(double seconds, List<String> warnings, Path output) {
        Optional<String> unusable = summary.unusable.ofAll(summary.events());
        unusable.ifPresent(first -> console.result("%s", first));
        if (unusable.isEmpty()) {
            plan.settings().remarks(plan.finder(), plan.dimension()).forEach(remark -> console.progress("%s", remark));
        }
        LearnedDetector learned = result.learned();
        if (learned != null) {
            new AlignmentText(learned.alignment(), plan.unit()).print(learned.seconds(), console);
        }
        printCounts(seconds);
        if (learned != null) {
            new HistoryText(plan, summary.timeline).notes().forEach(note -> console.result("%s", note));
        }
        if (unusable.isEmpty()) {
            SensorText.of(result).forEach(sensor -> sensor.print(console));
            printCalibration(result.input().likeEnergy());
        }
        warnings.stream().skip(unusable.isPresent() ? 1 : 0).forEach(warning -> console.result("Warning: %s", warning));
        console.result("Output: %s; start with its report.html", Storage.show(output));
    }

    private void printCounts(double seconds) {
        console.result("%,d events in %.1f s, %,.0f a second", summary.events(), seconds, summary.events() / seconds);
        summary.statuses().forEach((status, count) -> {
            if (count > 0) {
                console.result("  %-14s%,12d", status, count);
            }
        });
        count(result.deselected(), "more events failed input.select-events");
        console.result("%,d tracks", summary.tracks());
        count(summary.showers, "events hold a shower, and are left out of calibration and efficiencies");
        count(summary.skippedHits, "hits were left out; see n_skipped in events/");
        if (!plan.settings().detector().leftOut().isEmpty()) {
            console.result(
                    "Layers %s are not used, as detector.left-out says",
                    StripSide.named(plan.settings().detector().leftOut().toString()));
        }
        if (plan.constants() != null) {
            boolean thick = !plan.settings().layers().thickness().isEmpty();
            console.result(
                    "Energies in MIPs are by the calibration in %s%s",
                    String.valueOf(plan.settings().mip().constants()),
                    thick ? "" : "; without layers.thickness, mips_per_length is for each layer's thickness");
        }
    }

    private void count(long count, String what) {
        if (count > 0) {
            console.result("%,d %s", count, what);
        }
    }

    private void printCalibration(List<String> likeEnergy) {
        if (plan.calibrates()) {
            CalibrationText.print(summary.calibration, console);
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
