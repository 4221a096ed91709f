package org.testgraph.container;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.json.Json;
import jakarta.json.JsonStructure;
import java.io.IOException;
import java.io.StringReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import org.testgraph.demo.server.LoopbackDomain;

/** A client of the applications on the tests' own server. */
final class Http {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private Http() {}

  record Answer(int status, String type, String body) {
    JsonStructure json() {
      return Json.createReader(new StringReader(body)).read();
    }

    /** The value at a JSON pointer, as JSON text. */
    String at(String pointer) {
      return json().getValue(pointer).toString();
    }
  }

  private static String server() {
    return "http://" + LoopbackDomain.HOST + ":" + System.getProperty("server.httpPort") + "/";
  }

  static String demo() {
    return server() + "demo/";
  }

  /** Has the {@code Probe} of a WAR make a call. */
  static Answer probe(String war, String call, String text) {
    return send(
        HttpRequest.newBuilder(URI.create(server() + war + "/probe?call=" + call + "&text=" + text))
            .build());
  }

  /** The result of a probe's call, which must succeed. */
  static String call(String war, String call, String text) {
    Answer answer = probe(war, call, text);
    assertThat(answer.status).as(answer.body).isEqualTo(200);
    return answer.body;
  }

  static Answer get(String path) {
    return send("GET", path, "");
  }

  /** Sends JSON that is written with single quotes. */
  static Answer send(String method, String path, String json) {
    return send(
        method, path, "application/json", json.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
  }

  static Answer send(String method, String path, String type, byte[] body) {
    return send(
        HttpRequest.newBuilder(URI.create(demo() + "api/" + path))
            .header("Content-Type", type)
            .method(
                method,
                body.length == 0
                    ? HttpRequest.BodyPublishers.noBody()
                    : HttpRequest.BodyPublishers.ofByteArray(body))
            .build());
  }

  private static Answer send(HttpRequest request) {
    try {
      HttpResponse<String> response = CLIENT.send(request, HttpResponse.BodyHandlers.ofString());
      return new Answer(
          response.statusCode(),
          response.headers().firstValue("Content-Type").orElse(""),
          response.body());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }
}
