package org.gemtrack.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import org.junit.jupiter.api.Assumptions;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** Headless Chromium, which can reach no host. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    private Browser(File chromedriver) {
        var options = new ChromeOptions()
                .addArguments(
                        "--headless=new",
                        "--window-size=1280,1000",
                        "--enable-unsafe-swiftshader",
                        "--disable-dev-shm-usage",
                        "--disable-background-networking",
                        "--host-resolver-rules=MAP * ~NOTFOUND");
        // Chromium's sandbox does not start as root.
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability("goog:loggingPrefs", Map.of(LogType.BROWSER, "ALL", LogType.PERFORMANCE, "ALL"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(chromedriver)
                        .build(),
                options);
        driver.manage().timeouts().implicitlyWait(Duration.ofMinutes(2));
    }

    /** Skips the tests if there is no browser, and says so. */
    static Browser start() {
        Optional<File> chromedriver = Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                .map(folder -> new File(folder, "chromedriver"))
                .filter(File::canExecute)
                .findFirst();
        if (chromedriver.isEmpty()) {
            System.err.println("The browser tests are skipped: they need Chromium, and chromedriver on the PATH.");
        }
        Assumptions.assumeTrue(chromedriver.isPresent(), "chromedriver is not on the PATH");
        return new Browser(chromedriver.get());
    }

    /** Opens a page, and asserts that it draws without an error or a request. */
    void open(Path page) throws IOException {
        driver.get(page.toUri().toString());
        driver.findElement(By.cssSelector("body[data-drawn]"));
        assertThat(driver.manage().logs().get(LogType.BROWSER))
                .noneMatch(entry -> entry.getLevel().equals(Level.SEVERE));
        var requests = new ArrayList<String>();
        for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
            JsonNode url = new ObjectMapper().readTree(entry.getMessage()).at("/message/params/request/url");
            if (url.isTextual() && !url.asText().matches("(?s)(data|blob):.*")) {
                requests.add(url.asText());
            }
        }
        assertThat(requests)
                .singleElement()
                .asString()
                .endsWith(page.getFileName().toString());
    }

    /** Returns the numbers that Plotly holds for an attribute of a trace. */
    List<Double> numbers(String plot, int trace, String attribute) {
        return list("Array.from(document.getElementById('" + plot + "')._fullData[" + trace + "]." + attribute
                        + ", String)")
                .stream()
                .map(Double::valueOf)
                .toList();
    }

    List<String> list(String expression) {
        return ((List<?>) driver.executeScript("return " + expression))
                .stream().map(String::valueOf).toList();
    }

    /** Returns the text of each element that a selector finds. */
    List<String> texts(String selector) {
        return list("Array.from(document.querySelectorAll('" + selector + "'), element => element.textContent)");
    }

    @Override
    public void close() {
        driver.quit();
    }
}
