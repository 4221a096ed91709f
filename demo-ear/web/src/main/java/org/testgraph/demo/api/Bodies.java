package org.testgraph.demo.api;

import jakarta.json.Json;
import jakarta.json.JsonObject;
import jakarta.json.JsonReader;
import jakarta.json.stream.JsonParser;
import jakarta.json.stream.JsonParsingException;
import jakarta.ws.rs.core.MediaType;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The one place that turns a request's bytes into a JSON object. */
final class Bodies {
  private static final int MOST_BYTES = 1024 * 1024;
  private static final int MOST_DEPTH = 32;
  private static final String MARK = "\uFEFF";

  /** UTF-32LE before UTF-16LE, whose byte-order mark its own begins with. */
  private static final List<Charset> MARKED =
      Stream.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")
          .map(Charset::forName)
          .toList();

  private Bodies() {}

  static JsonObject read(InputStream in, @Nullable MediaType type) {
    // A browser sends other types to any site without asking, so they could come from any page.
    if (type == null
        || !MediaType.APPLICATION_JSON_TYPE.isCompatible(type)
        || type.isWildcardSubtype()) {
      throw new Problem(
          415, null, "The body must be JSON. Send the header Content-Type: application/json.");
    }
    String text = decode(bytes(in), type.getParameters().get(MediaType.CHARSET_PARAMETER));
    checkSyntax(text);
    try (JsonReader reader = Json.createReader(new StringReader(text))) {
      return reader.readObject();
    } catch (RuntimeException e) {
      throw Problem.inField("body", "has a number that is too long to read");
    }
  }

  private static byte[] bytes(InputStream in) {
    try {
      byte[] bytes = in.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        // A client that is still sending would see a closed connection instead of the answer.
        in.readNBytes(16 * MOST_BYTES);
        throw new Problem(413, null, "The body is larger than 1 MB. Send less at a time.");
      }
      return bytes;
    } catch (IOException e) {
      throw Problem.inField("body", "ended early; send it again");
    }
  }

  private static String decode(byte[] bytes, @Nullable String declared) {
    Charset charset =
        MARKED.stream()
            .filter(candidate -> startsWith(bytes, MARK.getBytes(candidate)))
            .findFirst()
            .orElseGet(() -> charset(declared));
    try {
      String text = charset.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith(MARK) ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw Problem.inField(
          "body",
          "is not valid " + charset + "; send UTF-8, or declare the charset in Content-Type");
    }
  }

  private static boolean startsWith(byte[] bytes, byte[] prefix) {
    return bytes.length >= prefix.length
        && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
  }

  private static Charset charset(@Nullable String declared) {
    try {
      return declared == null ? StandardCharsets.UTF_8 : Charset.forName(declared);
    } catch (IllegalArgumentException e) {
      throw new Problem(415, null, "The charset '" + declared + "' is unknown. Send UTF-8.");
    }
  }

  /**
   * A JsonReader would recurse without end, let a repeated key win, and ignore what follows the
   * object.
   */
  private static void checkSyntax(String text) {
    if (!text.stripLeading().startsWith("{") || text.indexOf(0) >= 0) {
      throw Problem.inField(
          "body",
          "must be a JSON object, in UTF-8 unless it has a byte-order mark or a declared charset");
    }
    Deque<Set<String>> open = new ArrayDeque<>();
    try (JsonParser parser = Json.createParser(new StringReader(text))) {
      while (parser.hasNext()) {
        switch (parser.next()) {
          case START_OBJECT, START_ARRAY -> open.push(new HashSet<>());
          case END_OBJECT, END_ARRAY -> open.pop();
          case KEY_NAME -> {
            if (!open.element().add(parser.getString())) {
              throw Problem.inField(parser.getString(), "is given twice in one object; keep one");
            }
          }
          default -> {}
        }
        if (open.size() > MOST_DEPTH) {
          throw Problem.inField("body", "is nested more than " + MOST_DEPTH + " levels deep");
        }
      }
    } catch (JsonParsingException e) {
      throw Problem.inField(
          "body",
          "is not valid JSON near line "
              + Math.max(1, e.getLocation().getLineNumber())
              + "; look for a missing or extra quote, comma or bracket");
    } catch (java.util.NoSuchElementException e) {
      throw Problem.inField("body", "is not valid JSON: it ends too early");
    }
  }
}
