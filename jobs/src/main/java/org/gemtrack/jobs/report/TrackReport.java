package org.gemtrack.jobs.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.report.event.EventPlot;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.results.Overview;
import org.gemtrack.stats.Histogram;

/** The report's parts on tracks, vertices and sample events. */
record TrackReport(Overview overview, String search) {
    private static final int MOST_BARS = 90;

    void addTracks(Report report) {
        SortedMap<Integer, Long> events = overview.multiplicities;
        Plot multiplicity = new Plot("multiplicity", "Tracks in an event", "tracks", "events").bars(events);
        report.section(
                "Tracks",
                "They were found with fit.search = " + search
                        + ". The χ² probability is flat if the resolution is right and errors are Gaussian. Pads and strips make it lumpy.",
                List.of(
                        events.isEmpty() || events.lastKey() < 16 ? multiplicity.set("xaxis.dtick", 1) : multiplicity,
                        histogram("probability", "χ² probability", "p-value", "tracks", overview.probability),
                        histogram("theta", "Angle to the z axis", "θ (degrees)", "tracks", overview.theta),
                        histogram("phi", "Angle from x towards y", "φ (degrees)", "tracks", overview.phi),
                        new Plot("shapes", "Shapes", "shape", "tracks")
                                .bars(overview.shapes.size() > 1 ? overview.shapes : Map.of())));
    }

    void addVertices(Report report) {
        var topologies = new LinkedHashMap<String, Long>();
        overview.topologies.forEach((topology, count) -> topologies.put(Column.label(topology), count));
        Plot kinds = new Plot("topologies", "Topologies", "topology", "events").bars(topologies);
        String least = "Least angle between an interaction's tracks";
        Plot opening = histogram("opening", least, "opening angle (degrees)", "events", overview.opening);
        report.section("Vertices", "The two segments of a kink count as one particle.", List.of(kinds, opening));
    }

    void addExamples(Report report, List<KeyPart> key, String unit) {
        var plots = new ArrayList<Plot>();
        overview.examples.forEach((tracks, event) -> {
            String id = "example-" + tracks, title = KeyPart.show(event.key(), key);
            plots.add(new EventPlot(id, title, unit, event.hits(), event.tracks(), event.vertices()).plot());
        });
        report.section(
                "Sample events",
                "The first with one track, with two, with three and with more. gemtrack fit --event draws any other.",
                plots);
    }

    private static Plot histogram(String id, String title, String xTitle, String yTitle, Histogram histogram) {
        return new Plot(id, title, xTitle, yTitle)
                .bars(histogram.bars(MOST_BARS))
                .set("bargap", 0);
    }
}
