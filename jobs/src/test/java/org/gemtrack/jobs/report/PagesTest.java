package org.gemtrack.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.withInput;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.assertj.core.util.DoubleComparator;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.interactions.Actions;

@Tag("cluster")
class PagesTest {
    private static final String MARKUP = "=1+1\"<img src=x onerror=alert(1)><b>&amp;";

    private static Browser browser;

    @TempDir
    Path dir;

    @BeforeAll
    static void startBrowser() {
        browser = Browser.start();
    }

    @AfterAll
    static void stopBrowser() {
        if (browser != null) {
            browser.close();
        }
    }

    private static List<Double> column(String query, Path output, String name) {
        return rows("%s", query.replace("TABLE", table(output, name))).stream()
                .map(Double::valueOf)
                .toList();
    }

    @Test
    void theReportShowsWhatTheTablesHold() throws IOException {
        Path out = output(
                dir,
                "reconstruct",
                output(dir, "simulate calorimeter --events 9000"),
                "--align --set mip.min-entries.channel=60 --set mip.min-entries.chip=200 --config",
                ECAL);
        browser.open(out.resolve("report.html"));
        assertThat(Files.size(out.resolve("report.html"))).isLessThan(10_000_000);
        assertThat(browser.texts("h2"))
                .contains("Tracks", "Layers", "MIP calibration", "Sample events", "Settings")
                .doesNotContain("Vertices");
        assertThat(browser.texts(".attention li"))
                .noneMatch(item -> item.contains("misaligned") || item.contains("χ²"));
        List<Double> multiplicities =
                column("select count(*) from TABLE group by n_tracks order by n_tracks", out, "events");
        assertThat(browser.numbers("multiplicity", 0, "y")).isEqualTo(multiplicities);
        assertThat(browser.texts("#multiplicity .bars .point")).hasSameSizeAs(multiplicities);
        assertThat(browser.numbers("efficiency", 0, "y"))
                .as("the axis counts an efficiency's nines")
                .usingComparatorForType(new DoubleComparator(1e-9), Double.class)
                .isEqualTo(column(
                        "select -log10(1 - sum(hits) / sum(tracks)) from TABLE group by layer order by layer",
                        out,
                        "layers"));
        assertThat(browser.numbers("mip-map", 0, "marker.color"))
                .usingComparatorForType(new DoubleComparator(1e-4), Double.class)
                .isNotEmpty()
                .isEqualTo(column(
                        "select mpv from TABLE where source = 'channel' and mpv > 0 and layer = 0 order by chip, channel",
                        out,
                        "mip_channels"));
        assertThat(browser.texts("#mip-map .legendtext")).contains("chip's value", "layer's value");
        String lit = rows(
                        "select 'chip ' || chip || ' channel ' || channel, entries from %s where layer = 2 and mpv > 0 order by entries desc",
                        table(out, "mip_channels"))
                .get(0);
        browser.driver.findElement(By.xpath("//option[. = 'layer 2']")).click();
        browser.driver
                .findElement(By.xpath("//option[. = '" + lit.split("\\|", -1)[0] + "']"))
                .click();
        assertThat(browser.texts("#spectra .gtitle")).singleElement().asString().startsWith("MIP value 6");
        assertThat(browser.texts("#spectra .scatterlayer .js-line")).hasSize(1);
        browser.open(output(dir, "compare", out, out).resolve("report.html"));
        assertThat(browser.numbers("ratio-map", 0, "marker.color")).isNotEmpty().containsOnly(1.0);

        browser.open(output(dir, "calibrate", out).resolve("report.html"));
        assertThat(browser.texts("h2")).contains("MIP calibration").doesNotContain("Tracks");
    }

    @Test
    void theReportShowsAnAlignmentBeforeAndAfter() throws IOException {
        Path out = output(dir, "reconstruct --align", output(dir, "simulate telescope --events 500"));
        browser.open(out.resolve("report.html"));
        assertThat(browser.texts("h2")).containsSubsequence("Alignment", "Before and after", "Sensors");
        assertThat(browser.texts("td")).contains("mirrored").anyMatch(cell -> cell.contains("±"));
        assertThat(browser.numbers("hit-maps", 1, "x")).as("hot pixels").hasSize(12);
        ToDoubleFunction<String> furthest = plot -> browser.numbers(plot, 0, "x").stream()
                .mapToDouble(Math::abs)
                .max()
                .orElseThrow();
        assertThat(furthest.applyAsDouble("residuals-after"))
                .isLessThan(furthest.applyAsDouble("residuals-before") / 3);
        assertThat(browser.texts("figcaption")).contains("Correlation before", "Efficiency map", "Cluster sizes");
    }

    @Test
    void theReportNamesAShiftedLayerAndAWrongResolution() throws IOException {
        Path events = output(dir, "simulate pads --events 2000");
        browser.open(output(dir, "reconstruct", events, "--config", ECAL, "--set input.offsets.y=0,0,0,2,0,0,0")
                .resolve("report.html"));
        assertThat(browser.texts(".attention li")).anyMatch(item -> item.contains("Layer 3 looks misaligned in y"));
        browser.open(output(dir, "reconstruct", output(dir, "simulate lines --events 100"), "--resolution 0.12")
                .resolve("report.html"));
        assertThat(browser.texts(".attention li")).anyMatch(item -> item.contains("resolution is too small"));
    }

    @Test
    void usersTextStaysText() throws IOException {
        String key = "</script>" + MARKUP;
        Path input = write(
                dir.resolve(MARKUP + ".parquet"), "select '" + key + "' as \"<i>run\", range(9) as x, range(9) as y");
        Path out = output(dir, "reconstruct", input, "--set=input.key=<i>run", "--set=mip.name=" + key);
        browser.open(out.resolve("report.html"));
        assertThat(browser.texts("img, i")).isEmpty();
        assertThat(browser.texts("p").get(0)).contains(MARKUP);
        assertThat(browser.texts("figcaption")).contains("<i>run=" + key);
        assertThat(browser.texts("td")).contains(key);
    }

    @Test
    void theDisplayDrawsAHelixThroughItsHits() throws IOException {
        String points = IntStream.range(0, 60)
                .mapToObj(i -> 20 * Math.cos(i / 5.0) + " " + -20 * Math.sin(i / 5.0) + " " + i + "\n")
                .collect(Collectors.joining());
        withInput(points, "fit --shapes helix --resolution 0.1 --plot", dir.resolve("helix.html"))
                .succeeded();
        browser.open(dir.resolve("helix.html"));
        assertThat(browser.texts("#event .gl-container canvas")).isNotEmpty();
        List<Double> x = browser.numbers("event", 1, "x"),
                y = browser.numbers("event", 1, "y"),
                z = browser.numbers("event", 1, "z");
        assertThat(Collections.max(z) - Collections.min(z)).isCloseTo(59, within(1e-6));
        for (int i = 0; i < z.size(); i++) {
            assertThat(Math.hypot(x.get(i) - 20 * Math.cos(z.get(i) / 5), y.get(i) + 20 * Math.sin(z.get(i) / 5)))
                    .isLessThan(1e-6);
        }
    }

    @Test
    void theSliderGoesBackToTheBareHits() throws IOException {
        String points = IntStream.range(1, 20)
                        .mapToObj(i -> i + " " + i + "\n" + i + " " + -i + "\n")
                        .collect(Collectors.joining())
                + "15 1\n";
        withInput(points, "fit --resolution 0.1 --set vertices.find=true --plot", dir.resolve("pair.html"))
                .succeeded();
        browser.open(dir.resolve("pair.html"));
        String colours =
                "Array.from(new Set(Array.from(document.querySelector('#event .trace').querySelectorAll('.point'), hit => hit.style.fill)))";
        assertThat(browser.list(colours)).hasSize(3);
        assertThat(browser.texts("#event .legendtext")).containsExactly("0: line", "1: line", "noise", "interaction");
        assertThat(browser.texts("#event .slider-label")).containsExactly("hits", "step 1", "step 2", "result");

        var rail = browser.driver.findElement(By.cssSelector("#event .slider-rail-touch-rect"));
        new Actions(browser.driver)
                .moveToElement(rail, 5 - rail.getSize().getWidth() / 2, 0)
                .click()
                .perform();
        browser.driver.findElement(By.cssSelector("#event .scatterlayer .trace:only-child"));
        assertThat(browser.list(colours)).containsExactly("rgb(184, 184, 184)");
    }

    @Test
    void aSensorUnderTestComesFirstWithItsScan() throws IOException {
        Path out = output(
                dir,
                "reconstruct",
                output(dir, "simulate scan --events 5000"),
                "--align --set detector.under-test=3 --set detector.time-reference=7");
        browser.open(out.resolve("report.html"));
        assertThat(browser.texts("nav a")).isEqualTo(browser.texts("h2"));
        assertThat(browser.texts("h2").subList(0, 3)).anyMatch(heading -> heading.contains("under test"));
        assertThat(browser.numbers("sensor-3-sizes", 0, "y"))
                .usingComparatorForType(new DoubleComparator(1e-6), Double.class)
                .isEqualTo(column("select cluster_size from TABLE order by run", out, "sensors"));
        assertThat(browser.texts(".attention li")).isEmpty();
    }

    @Test
    void aCampaignOpensWithItsTimeline() throws IOException {
        Path out = output(dir, "reconstruct", output(dir, "simulate campaign --events 4800"), "--align");
        for (Path page : List.of(out, output(dir, "calibrate", out))) {
            browser.open(page.resolve("report.html"));
            assertThat(browser.texts("h2")).startsWith("Needs attention", "Timeline");
            assertThat(browser.texts("#timeline .legendtext"))
                    .containsExactly("in use", "back", "channels", "gain", "moved", "off", "out of step");
            assertThat(browser.numbers("run-tracks", 0, "y"))
                    .usingComparatorForType(new DoubleComparator(1e-9), Double.class)
                    .isEqualTo(column("select tracks / events from TABLE order by run", out, "runs"));
        }
    }
}
