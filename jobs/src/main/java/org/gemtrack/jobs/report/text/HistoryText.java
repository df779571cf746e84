package org.gemtrack.jobs.report.text;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.detector.Period;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.history.EventBlock;
import org.gemtrack.history.Span;
import org.gemtrack.history.Timeline;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.Following;
import org.gemtrack.jobs.text.Prose;

/** Says how the detector changed. Each sentence is one finding, with its own layer and range. */
public record HistoryText(Plan plan, Timeline timeline) {
    private static final int MOST_NAMED = 20;

    /** So many moves of a layer within one run are a drift. */
    private static final int DRIFT = 3;

    public List<String> warnings(Following following) {
        var warnings = new ArrayList<>(sentences(
                following.followed().stream()
                        .filter(finding -> !isPlanned(finding))
                        .toList(),
                true));
        warnings.addAll(sentences(following.mismatches(), false));
        following
                .doubts()
                .forEach(
                        span -> warnings.add(
                                "In " + range(span.first(), span.last()) + ", the tracks do not match the layers, "
                                        + (span.fit() == Span.Fit.TOO_FEW
                                                ? "and are too few to show why. They keep their neighbours' conditions."
                                                : "and no cause was found. Three layers must stay as they were for the others to be followed.")));
        following
                .oddities()
                .forEach(odd -> warnings.add("In " + range(odd.first(), odd.last()) + ", " + symptom(odd.symptom())
                        + " than elsewhere. Run again with --align, which finds the cause and follows it."));
        List<String> some = capped(warnings);
        if (!following.mismatches().isEmpty()) {
            some.add(
                    "The settings under detector.layers do not suit this input, and its tracks do not allow for that. Add --align to learn the changes"
                            + (plan.setup().conditions().periods().isEmpty()
                                    ? "."
                                    : ", and delete any rows of those runs from the file of periods."));
        }
        return some;
    }

    static List<String> capped(List<String> warnings) {
        var some = new ArrayList<>(warnings.subList(0, Math.min(MOST_NAMED, warnings.size())));
        if (some.size() < warnings.size()) {
            some.add("There are " + (warnings.size() - some.size()) + " more such findings.");
        }
        return some;
    }

    /** Says what could not be looked into. */
    public List<String> notes() {
        SortedMap<Key, EventBlock> runs = timeline.totals();
        List<String> few = runs.entrySet().stream()
                .filter(run -> run.getValue().tracks() < Suspects.FEWEST_TRACKS)
                .map(run -> SensorText.name(run.getKey()))
                .toList();
        var notes = new ArrayList<String>();
        if (!few.isEmpty() && few.size() < runs.size()) {
            notes.add("Runs " + Prose.some(few)
                    + " have too few tracks to show a small change, and take their neighbours' conditions.");
        }
        if (!timeline.isOrdered()) {
            notes.add(
                    "The key is not a run and a whole number, so it gives events no order, and changes are followed only from run to run.");
        }
        return notes;
    }

    /** A sensor under test is moved between the runs of a scan on purpose. */
    private boolean isPlanned(Finding finding) {
        return finding.cause() == Finding.Cause.MOVED
                && finding.period().first().isEdge()
                && plan.detector().description().role(finding.period().layer()) == Sensor.Role.UNDER_TEST;
    }

    private List<String> sentences(List<Finding> findings, boolean followed) {
        return findings.stream()
                .collect(Collectors.groupingBy(
                        finding -> List.of(
                                finding.period().layer(),
                                finding.cause(),
                                finding.period().first().run()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .flatMap(alike -> alike.get(0).cause() == Finding.Cause.MOVED && alike.size() >= DRIFT
                        ? Stream.of(drift(alike, followed))
                        : alike.stream().map(finding -> sentence(finding, followed)))
                .toList();
    }

    private String drift(List<Finding> steps, boolean followed) {
        Period first = steps.get(0).period(), last = steps.get(steps.size() - 1).period();
        double size = followed
                ? steps.stream().mapToDouble(Finding::size).sum()
                : steps.stream().mapToDouble(Finding::size).max().orElse(0);
        return "Layer " + first.layer() + " drifts by " + length(size) + " in " + range(first.first(), last.first())
                + (followed ? ". That is followed in " + steps.size() + " steps." : ".");
    }

    private String sentence(Finding finding, boolean followed) {
        Period period = finding.period();
        String layer = "Layer " + period.layer(), where = range(period.first(), period.last());
        String known = period.firstError() > 1
                ? " Its beginning is known to " + Prose.number(period.firstError(), 2) + " events."
                : "";
        int late = period.state().offset();
        return switch (finding.cause()) {
            case MOVED ->
                followed
                        ? layer + " moves by " + length(finding.size()) + " at " + start(period.first())
                                + ", and is aligned anew from there." + known
                        : layer + " is " + length(finding.size()) + " from its place in " + where + "." + known;
            case CHANNELS ->
                layer + " has " + (int) finding.size() + " more hot channel" + (finding.size() > 1 ? "s" : "") + " in "
                        + where + (followed ? ", masked there." : ".") + known;
            case OFF -> layer + " is off in " + where + (followed ? ", and is left out there." : ".") + known;
            case OUT_OF_STEP ->
                layer + " is out of step in " + where
                        + (late == 0
                                ? ", by more events than were tried"
                                : ": its hits come " + Math.abs(late) + (Math.abs(late) > 1 ? " events " : " event ")
                                        + (late > 0 ? "late" : "early"))
                        + (followed ? ". It is left out there." : ".") + known;
            default -> layer + " works in " + where + ", where the file of periods leaves it out.";
        };
    }

    private String symptom(Norm.Symptom symptom) {
        return symptom.slot() < 0
                ? "far fewer events have a track"
                : "layer " + plan.detector().sensor(symptom.slot()).layer()
                        + (symptom.move() < 0 ? " has hits for far fewer tracks" : " lies otherwise to the tracks");
    }

    private String length(double size) {
        return Prose.number(size, 2) + " " + plan.unit();
    }

    private String start(Moment moment) {
        String run =
                moment.run().hasNull() ? "the input" : "run " + moment.run().get(0);
        return moment.isEdge()
                ? "the start of " + run
                : event() + " " + moment.event() + (moment.run().hasNull() ? "" : " of " + run);
    }

    private String range(Moment first, Moment last) {
        if (first.isEdge() && last.isEdge()) {
            return runs(first.run(), last.run());
        }
        SortedMap<Key, EventBlock> runs = timeline.totals();
        EventBlock firstRun = runs.get(first.run()), lastRun = runs.get(last.run());
        long from = first.isEdge() && firstRun != null ? firstRun.first() : first.event(),
                to = last.isEdge() && lastRun != null ? lastRun.last() : last.event();
        String run = first.run().hasNull() ? "" : "run " + first.run().get(0) + ", ";
        return run + event() + " " + from + " to "
                + (first.run().equals(last.run())
                        ? to
                        : last.isEdge() ? "the end of run " + last.run().get(0) : start(last));
    }

    static String runs(Key first, Key last) {
        return first.hasNull()
                ? "the whole input"
                : first.equals(last) ? "run " + first.get(0) : "runs " + first.get(0) + " to " + last.get(0);
    }

    private String event() {
        return plan.layout().key().get(plan.layout().key().size() - 1).name();
    }
}
