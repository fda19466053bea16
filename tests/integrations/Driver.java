import java.io.*;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.*;
import java.util.*;
import org.apache.lucene.analysis.*;
import org.apache.lucene.analysis.core.WhitespaceAnalyzer;
import org.apache.lucene.analysis.custom.CustomAnalyzer;
import org.apache.lucene.analysis.tokenattributes.*;
import org.apache.lucene.document.*;
import org.apache.lucene.index.*;
import org.apache.lucene.queryparser.classic.QueryParser;
import org.apache.lucene.search.*;
import org.apache.lucene.search.similarities.BM25Similarity;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.util.QueryBuilder;

/** Runs real Lucene for tests and benchmarks. It answers each line of tab-separated input as its first cell asks. */
public class Driver {
    static final int DEPTH = 1000;

    final Path folder;
    IndexWriter writer;
    CustomAnalyzer.Builder builder;
    Analyzer analyzer;
    IndexSearcher searcher;

    Driver(Path folder) throws Exception {
        this.folder = folder;
        startIndex(true);
        builder = CustomAnalyzer.builder(folder);
    }

    public static void main(String[] arguments) throws Exception {
        var in = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        var out = new PrintStream(new BufferedOutputStream(System.out), false, StandardCharsets.UTF_8);
        var driver = new Driver(Path.of(arguments[0]));
        for (String line; (line = in.readLine()) != null; ) {
            String answer = driver.answer(line.split("\t", -1));
            if (answer != null) out.println(answer);
        }
        out.flush();
    }

    String answer(String[] cells) throws Exception {
        String[] options = Arrays.copyOfRange(cells, Math.min(2, cells.length), cells.length);
        switch (cells[0]) {
            case "charFilter" -> builder.addCharFilter(cells[1], options);
            case "tokenizer" -> builder.withTokenizer(cells[1], options);
            case "filter" -> builder.addTokenFilter(cells[1], options);
            case "build" -> {
                analyzer = builder.build();
                builder = CustomAnalyzer.builder(folder);
            }
            case "discountOverlaps" -> startIndex(Boolean.parseBoolean(cells[1]));
            case "add" -> add(new TextField("text", analyzer.tokenStream("text", cells[1])));
            case "index" -> add(new TextField(cells[1], cells[2], Field.Store.NO));
            case "terms" -> { return tokens(cells[1], false); }
            case "tokens" -> { return tokens(cells[1], true); }
            case "match" -> { return hits(new QueryBuilder(analyzer).createBooleanQuery("text", cells[1])); }
            case "phrase" -> { return hits(new QueryBuilder(analyzer).createPhraseQuery("text", cells[1])); }
            case "search" -> { return hits(new QueryParser("none", new WhitespaceAnalyzer()).parse(cells[1])); }
            case "usage" -> { return usage(); }
            default -> throw new IllegalArgumentException(cells[0]);
        }
        return null;
    }

    /** The bytes on the heap, and this thread's CPU seconds so far. */
    static String usage() {
        System.gc();
        long heap = Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
        return heap + " " + ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }

    /** Lucene 8 has a setter for the option, and Lucene 9 a constructor. */
    void startIndex(boolean discountOverlaps) throws Exception {
        var similarity = new BM25Similarity();
        try {
            BM25Similarity.class.getMethod("setDiscountOverlaps", boolean.class).invoke(similarity, discountOverlaps);
        } catch (NoSuchMethodException missing) {
            similarity = BM25Similarity.class.getConstructor(boolean.class).newInstance(discountOverlaps);
        }
        var configuration = new IndexWriterConfig(new WhitespaceAnalyzer()).setSimilarity(similarity);
        writer = new IndexWriter(new ByteBuffersDirectory(), configuration);
    }

    void add(Field field) throws IOException {
        writer.addDocument(List.of(field));
        searcher = null;
    }

    /** The terms, each followed by its position, start and end if `placed`. */
    String tokens(String text, boolean placed) throws IOException {
        var found = new StringJoiner(" ");
        try (TokenStream stream = analyzer.tokenStream("text", text)) {
            var term = stream.addAttribute(CharTermAttribute.class);
            var step = stream.addAttribute(PositionIncrementAttribute.class);
            var offsets = stream.addAttribute(OffsetAttribute.class);
            int position = -1;
            for (stream.reset(); stream.incrementToken(); ) {
                position += step.getPositionIncrement();
                String place = placed ? "/" + position + "/" + offsets.startOffset() + "/" + offsets.endOffset() : "";
                found.add(term + place);
            }
            stream.end();
        }
        return found.toString();
    }

    String hits(Query query) throws IOException {
        if (query == null) return "";
        if (searcher == null) searcher = new IndexSearcher(DirectoryReader.open(writer));
        var found = new StringJoiner(" ");
        for (ScoreDoc hit : searcher.search(query, DEPTH).scoreDocs) found.add(hit.doc + ":" + hit.score);
        return found.toString();
    }
}
