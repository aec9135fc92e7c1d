package io.sunder.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;

/** Keeps users' text from becoming markup. */
final class Html {
    private Html() {}

    /** Returns text that is safe between tags and within a quoted attribute. */
    static String text(Object value) {
        return value.toString()
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** Returns the address of a file, given relative to the page. */
    static String link(Path relative) {
        StringBuilder address = new StringBuilder();
        for (Path name : relative) {
            address.append(address.isEmpty() ? "" : "/");
            for (byte b : name.toString().getBytes(StandardCharsets.UTF_8)) {
                boolean plain = b > 0 && (Character.isLetterOrDigit(b) || b == '.' || b == '-' || b == '_');
                address.append(plain ? Character.toString(b) : format("%%%02X", b));
            }
        }
        return address.toString();
    }

    /** Formats without regard to the locale. The values must be numbers, or markup that is already safe. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency.
    static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
