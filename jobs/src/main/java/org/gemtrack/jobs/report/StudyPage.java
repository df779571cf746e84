package org.gemtrack.jobs.report;

import java.io.IOException;
import java.util.List;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.page.Page;

/** {@code study.html}, with a CSV file for each of its charts. */
public final class StudyPage {
    private final OutputFolder output;
    private final Page page = new Page("The paper's studies, repeated")
            .paragraph(
                    "Everything here comes from simulation, in two dimensions. The data of each plot is in a CSV file beside this page. By gemtrack "
                            + Resources.version() + ".");

    public StudyPage(OutputFolder output) {
        this.output = output;
    }

    public void add(String title, String method, List<Chart> charts) throws IOException {
        page.section(title, method, charts.stream().map(Chart::plot).toList());
        for (Chart chart : charts) {
            chart.writeCsv(output);
        }
    }

    public void write() throws IOException {
        output.write("study.html", page.html());
    }
}
