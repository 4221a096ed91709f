package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.support.ui.ExpectedConditions;
import org.openqa.selenium.support.ui.WebDriverWait;

/** The page in headless Chromium. Its screenshots go to {@code target/screenshots}. */
@Tag("browser")
@ExtendWith(ArquillianExtension.class)
public class DemoPageIT {
  private static ChromeDriver browser;

  @Deployment(testable = false)
  public static EnterpriseArchive deployment() {
    return Archives.demoEar();
  }

  private static File onPath(String... names) {
    return Stream.of(System.getenv("PATH").split(File.pathSeparator))
        .flatMap(folder -> Stream.of(names).map(name -> new File(folder, name)))
        .filter(File::canExecute)
        .findFirst()
        .orElseThrow(
            () -> new IllegalStateException("Install " + names[0] + ", and put it on the PATH."));
  }

  @BeforeAll
  static void startTheBrowser() {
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
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox"); // Chromium does not start as root without it
    }
    browser =
        new ChromeDriver(
            new ChromeDriverService.Builder().usingDriverExecutable(onPath("chromedriver")).build(),
            options);
  }

  @AfterAll
  static void stopTheBrowser() {
    if (browser != null) {
      browser.quit();
    }
  }

  @BeforeEach
  void open() {
    resize(1400, 900);
    browser.get(Http.demo());
  }

  private static void resize(int width, int height) {
    browser.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", height, "deviceScaleFactor", 1, "mobile", false));
  }

  private static WebElement find(String selector) {
    return browser.findElement(By.cssSelector(selector));
  }

  private static String text(String selector) {
    return find(selector).getText();
  }

  private static void type(String selector, String text) {
    find(selector).clear();
    find(selector).sendKeys(text);
  }

  /** Does something that makes Faces replace the element's form, and waits for that. */
  private static void submit(WebElement element, Runnable action) {
    action.run();
    new WebDriverWait(browser, Duration.ofSeconds(30), Duration.ofMillis(50))
        .until(ExpectedConditions.stalenessOf(element));
  }

  private static void press(String form, String label) {
    WebElement button =
        find("#%1$s [value='%2$s'], #%1$s [aria-label='%2$s']".formatted(form, label));
    submit(button, button::click);
  }

  private static void save(String button, String parent, String children) {
    type("[id='save:name']", parent);
    type("[id='save:children']", children);
    press("save", button);
  }

  private static void screenshot(String name) throws IOException {
    Files.write(
        Files.createDirectories(Path.of("target", "screenshots")).resolve(name + ".png"),
        browser.getScreenshotAs(OutputType.BYTES));
  }

  @ParameterizedTest
  @CsvSource({"persister,Bear,persister.remove(parent)", "hook,Hare,em.remove(parent)"})
  void aParentIsSavedPreviewedAndDeletedAndItsChildrenStay(String way, String name, String code) {
    save("Save in one call", name, name + " one\n" + name + " two");
    assertThat(text("#save .outcome"))
        .contains("Saved " + name + " and 2 children", "persister.persist(parent)");
    press("delete", "Delete " + name + "…");
    assertThat(text("#plan"))
        .contains("DELETE 1 Parent", "\n  UNLINK 2 Child", "preview().remove(parent)");
    assertThat(text("#parents")).contains(name + " one");
    press("delete", "Delete with the " + way);
    assertThat(text("#delete .outcome")).contains("2 children stay", code);
    assertThat(text("#parents")).doesNotContain(name);
    assertThat(text("#orphans")).contains(name + " one", name + " two");
  }

  @Test
  void plainJpaShowsItsErrorsAndChangesNothing() throws IOException {
    save("Try with plain JPA", "Wolf", "Pup");
    assertThat(text("#save .outcome")).contains("not marked cascade PERSIST", "em.persist(parent)");
    press("delete", "Delete Oak…");
    press("delete", "Try with plain JPA");
    assertThat(text("#delete .outcome")).contains("ConstraintViolation", "FK_CHILD_PARENT_ID");
    screenshot("plain-jpa");
    assertThat(Http.get("parents").body()).contains("Oak").doesNotContain("Wolf");
  }

  @Test
  void aConfigIsEditedWhileDetached() throws IOException {
    save("Save in one call", "Fox", "Kit\nCub");
    press("delete", "Delete Oak…");
    press("edit", "Edit Alerts");
    press("edit", "Drop address 1");
    press("edit", "Add an address");
    browser.switchTo().activeElement().sendKeys("nobody");
    press("edit", "Save with merge");
    assertThat(text("#edit .outcome")).contains("Address 2 must be an email address");
    assertThat(Http.get("emails").body()).contains("ops@example.org");
    type("[aria-label='Address 2']", "team@example.org");
    WebElement field = find("[aria-label='Address 2']");
    submit(field, () -> field.sendKeys(Keys.ENTER));
    assertThat(text("#edit .outcome"))
        .contains("1 Email deleted and 1 inserted", "persister.merge(edited)");
    assertThat(Http.get("emails").body()).contains("oncall@", "team@").doesNotContain("ops@");
    screenshot("demo");
  }

  @Test
  void aChangeMadeElsewhereMeanwhileIsReported() {
    Http.Answer config = Http.send("POST", "configs", "{'name':'Shared'}");
    String parent = Http.send("POST", "parents", "{'name':'Ghost'}").at("/id");
    browser.get(Http.demo());
    press("edit", "Edit Shared");
    Http.send("PUT", "configs/" + config.at("/id"), "{'version':1,'name':'Theirs','emails':[]}");
    Http.send("DELETE", "parents/" + parent, "");
    press("edit", "Save with merge");
    press("delete", "Delete Ghost…");
    Http.send("DELETE", "configs/" + config.at("/id"), "");
    assertThat(text("#edit .outcome")).contains("has changed since you read it");
    assertThat(text("#delete .outcome")).contains("There is no Parent");
  }

  @Test
  void itWorksByKeyboardAlone() {
    find("[id='save:name']").sendKeys(Keys.chord(Keys.CONTROL, "a"), "Keys");
    tabToAndPress("Save in one call");
    tabToAndPress("Delete Keys…");
    assertThat(browser.switchTo().activeElement().getDomAttribute("id")).isEqualTo("plan");
    tabToAndPress("Delete with the persister");
    assertThat(browser.switchTo().activeElement().getText()).contains("Deleted Keys");
  }

  private static void tabToAndPress(String name) {
    for (int tabs = 0;
        !browser.switchTo().activeElement().getAccessibleName().equals(name);
        tabs++) {
      assertThat(tabs).as("tabs to " + name).isLessThan(5);
      browser.switchTo().activeElement().sendKeys(Keys.TAB);
    }
    WebElement button = browser.switchTo().activeElement();
    submit(button, () -> button.sendKeys(Keys.ENTER));
  }

  @Test
  void namesAreTextAndFitANarrowScreenAndNothingComesFromElsewhere() throws IOException {
    resize(340, 2000);
    String name = "<img src=x> Ζωή ]]>" + "W".repeat(60);
    save("Save in one call", name, "<b>bold</b>");
    press("delete", "Delete " + name + "…");
    assertThat(text("#parents")).contains(name, "<b>bold</b>");
    assertThat(browser.findElements(By.cssSelector("main img, main b"))).isEmpty();
    assertThat((Long) browser.executeScript("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(340);
    assertThat(
            (List<?>)
                browser.executeScript(
                    "return performance.getEntriesByType('resource').map(entry => entry.name)"))
        .isNotEmpty()
        .allMatch(url -> url.toString().startsWith(Http.demo()));
    screenshot("narrow");
    press("delete", "Delete with the hook");
    save("Save in one call", " ", "");
    assertThat(text("#save .outcome")).contains("name must not be empty");
  }

  @Test
  void anExpiredPageSaysSo() {
    browser.manage().deleteAllCookies();
    find("[id='save:persist']").click();
    assertThat(
            new WebDriverWait(browser, Duration.ofSeconds(30))
                .until(ExpectedConditions.visibilityOfElementLocated(By.id("lost")))
                .getText())
        .contains("Open the demo again");
  }
}
