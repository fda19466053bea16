import java.io.*;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.custom.CustomAnalyzer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.*;
import org.apache.lucene.store.ByteBuffersDirectory;

/** Runs real Lucene for the tests. It answers each line of tab-separated input as its first cell asks. */
public class Driver {
    public static void main(String[] arguments) throws Exception {
        var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
        var builder = CustomAnalyzer.builder(Path.of(arguments[0]));
        var writer = new IndexWriter(new ByteBuffersDirectory(), new IndexWriterConfig(new WhitespaceAnalyzer()));
        Analyzer analyzer = null;
        for (String line : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\n")) {
            String[] cells = line.split("\t", -1);
            String[] options = Arrays.copyOfRange(cells, 2, cells.length);
            var found = new StringJoiner(" ");
            switch (cells[0]) {
                case "charFilter" -> builder.addCharFilter(cells[1], options);
                case "tokenizer" -> builder.withTokenizer(cells[1], options);
                case "filter" -> builder.addTokenFilter(cells[1], options);
                case "analyze" -> {
                    analyzer = analyzer == null ? builder.build() : analyzer;
                    try (TokenStream stream = analyzer.tokenStream("text", cells[1])) {
                        var term = stream.addAttribute(CharTermAttribute.class);
                        for (stream.reset(); stream.incrementToken(); ) found.add(term.toString());
                        stream.end();
                    }
                    // Indexing checks positions and offsets, which a bad filter chain breaks.
                    writer.addDocument(List.of(new TextField("analysed", analyzer.tokenStream("text", cells[1]))));
                    out.println(found);
                }
                case "index" -> writer.addDocument(List.of(new TextField(cells[1], cells[2], Field.Store.NO)));
                case "search" -> {
                    var query = new QueryParser("none", new WhitespaceAnalyzer()).parse(cells[1]);
                    for (ScoreDoc hit : new IndexSearcher(DirectoryReader.open(writer)).search(query, 99).scoreDocs)
                        found.add(hit.doc + ":" + hit.score);
                    out.println(found);
                }
                default -> throw new IllegalArgumentException(line);
            }
        }
    }
}
