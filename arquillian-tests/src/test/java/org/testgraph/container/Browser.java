package org.testgraph.container;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

/**
 * Headless Chromium, on a fresh demo page for each test. Screenshots go to {@code
 * target/screenshots}.
 */
final class Browser implements BeforeAllCallback, BeforeEachCallback, AfterAllCallback {
  private static ChromeDriver browser;

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("Install " + names[0] + ", and put it on the PATH."));
  }

  @Override
  public void beforeAll(ExtensionContext context) {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(onPath("chromium", "chromium-browser", "google-chrome"))
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-back-forward-cache",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root without it
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (browser != null) {
      browser.quit();
    }
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    resize(1400, 900);
    open();
  }

  static ChromeDriver browser() {
    return browser;
  }

  static void open() {
    browser.get(Http.demo());
  }

  static void resize(int width, int height) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  static WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  static String text(String selector) {
    return find(selector).getText();
  }

  static void type(String selector, String text) {
    find(selector).clear();
    find(selector).sendKeys(text);
  }

  /** What each of the selected fields holds. */
  static List<String> values(String selector) {
    return browser.findElements(By.cssSelector(selector)).stream()
        .map(field -> field.getDomProperty("value"))
        .toList();
  }

  static void await(BooleanSupplier condition) {
    new WebDriverWait(browser, Duration.ofSeconds(30), Duration.ofMillis(50))
        .until(driver -> condition.getAsBoolean());
  }

  static void awaitAnswer() {
    await(() -> browser.findElements(By.cssSelector("[aria-busy]")).isEmpty());
  }

  /** Does something that makes Faces replace the element's form, and waits for that. */
  static void submit(WebElement element, Runnable action) {
    action.run();
    await(() -> ExpectedConditions.stalenessOf(element).apply(browser));
  }

  static WebElement button(String form, String label) {
    return find("#%1$s [value='%2$s'], #%1$s [aria-label='%2$s']".formatted(form, label));
  }

  static void mouse(String type, Object x, Object y, int clickCount) {
    browser.executeCdpCommand(
        "Input.dispatchMouseEvent",
        Map.of(
            "type",
            type,
            "x",
            x,
            "y",
            y,
            "button",
            clickCount == 0 ? "none" : "left",
            "clickCount",
            clickCount));
  }

  /** Moves the pointer, so that the page does not take the next click for a repeat of the last. */
  static void moveAway() {
    mouse("mouseMoved", 50, 0, 0);
    mouse("mouseMoved", 0, 0, 0);
  }

  static void press(String form, String label) {
    WebElement button = button(form, label);
    moveAway();
    submit(button, button::click);
  }

  static void save(String button, String parent, String children) {
    type("[id='save:name']", parent);
    type("[id='save:children']", children);
    press("save", button);
  }

  static void screenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }
}
