package org.gemtrack.jobs.report;

import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.page.Page;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Prose;

/** {@code report.html}: a few figures, what needs attention, the sections, and the settings. */
public final class Report {

    private final Map<String, String> figures = new LinkedHashMap<>();
    private final List<String> attention = new ArrayList<>();
    private final List<Consumer<Page>> sections = new ArrayList<>();

    public void figure(String name, long count) {
        figure(name, String.format(Locale.ROOT, "%,d", count));
    }

    public void figure(String name, String value) {
        figures.put(name, value);
    }

    @FormatMethod
    public void attention(String format, Object... arguments) {
        attention.add(String.format(Locale.ROOT, format, arguments));
    }

    void section(Consumer<Page> section) {
        sections.add(section);
    }

    void section(String heading, String remark, List<Plot> plots) {
        sections.add(page -> page.section(heading, remark, plots));
    }

    public void write(OutputFolder output, List<String> inputs, Map<String, Object> settings) throws IOException {
        Page page = new Page("gemtrack report: " + output.path().getName())
                .paragraph("From " + Prose.some(inputs) + ", by gemtrack " + Resources.version() + ".")
                .figures(figures);
        if (attention.isEmpty()) {
            page.paragraph("Nothing needs attention.");
        } else {
            page.heading("Needs attention").attention(attention);
        }
        sections.forEach(section -> section.accept(page));
        var rows = new ArrayList<>(List.of(List.of("setting", "value")));
        settings.forEach((key, value) -> rows.add(List.of(key, value.toString())));
        output.write(
                "report.html",
                (settings.isEmpty() ? page : page.heading("Settings").table(rows)).html());
    }
}
