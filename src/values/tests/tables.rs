use super::*;

#[test]
fn a_table_is_read_in_any_order_and_layout() {
    for table in [
        "a,v,b\n10,2,-1,4,500",
        "a v b\n10 2 -1 4\n500",
        "b v a\n500\n2 -1 4\n10",
        "\"b\",\"v[2]\",\"v[0]\",\"v[1]\",\"a\"\n500,4,2,-1,10",
        "b,v,a\n500,2,10\n,-1,\n,4,",
        "b,v,a,\n500,2,10,\n\n,-1\n,,,\n,4\n,,,",
        "b\tv\ta\n500\t2\t10\n\t-1\t\n\t4\t",
        "b\t\tv\t\ta\n500\t2\t\t10\n\t\t-1\n\t\t4",
        "  b   v   a\n500   2  10\n     -1\n      4",
        "b | v | a\n500 | 2 | 10\n | -1 |\n | 4 |",
        "B ; V ; A\n500,0;2,00;10\n;-1,0;\n;\"4,0\";",
        ",,b,,v,a\n,,500,,2,10\n,,,,-1,\n,,,,4,",
        "A report on a,,\n,,\nExported,2024,\nb,v,a\n500,2,10\n# half way\n,-1,\n,4,",
    ] {
        assert_eq!(text(USUAL, table), Ok(VALUES.to_vec()), "{table:?}");
    }
}

#[test]
fn what_numpy_pandas_and_r_write_by_default_is_read() {
    for table in [
        "# y x\n1.000000000000000000e+01 1.000000000000000000e+00\n2.0e+01 2.0e+00\n",
        "# Made today\n# y,x\n10,1\n20,2\n",
        ",y,x\n0,10,1\n1,20,2\n",
        "\ty\tx\n0\t10\t1\n1\t20\t2\n",
        ",Unnamed: 0,y,x\n7,0,10.0,1\n3,1,20.0,2\n",
        "index,y,x\n0,10,1\n1,20,2\n",
        "\"\",\"y\",\"x\"\n\"1\",10,1\n\"2\",20,2\n",
        "\"\";\"y\";\"x\"\n\"first\";10;1\n\"second\";20;2\n",
        "\"y\" \"x\"\n\"1\" 10 1\n\"2\" 20 2\n",
        ",0\n0,1\n1,2\n2,10\n3,20\n",
    ] {
        assert_eq!(text("x[2], y[2]", table), Ok(vec![1, 2, 10, 20]), "{table:?}");
    }
    for matrix in [
        ",0,1,2\n0,1,2,3\n1,4,5,6\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,3\n\"2\",4,5,6\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 1 2 3\n\"2\" 4 5 6\n",
        "m[1],m[0]\n4,1\n5,2\n6,3",
    ] {
        assert_eq!(text("m[2][3]", matrix), Ok(vec![1, 2, 3, 4, 5, 6]), "{matrix:?}");
    }
    assert_eq!(text("x[2]", "\"x\"\n\"1\" 5\n\"2\" 6"), Ok(vec![5, 6]));
    assert_eq!(text("a, v[2]", "\"a\" \"v\"\n\"1\" 7 5\n\"2\" NA 6"), Ok(vec![7, 5, 6]));
    assert_eq!(text("index, a", "index,a\n0,5"), Ok(vec![0, 5]));
}

#[test]
fn a_blank_cell_never_shifts_its_neighbours() {
    for (table, message) in [
        ("x,y\n1,\n2,20\n3,", "line 2: the cell for `y[0]` is blank"),
        ("x,y\n1\n2,20\n3", "line 2: the cell for `y[0]` is blank"),
        ("x;y\n;10\n1;20\n2;", "line 2: the cell for `x[0]` is blank"),
        ("x\ty\n\t10\n1\t20\n2\t", "line 2: the cell for `x[0]` is blank"),
        ("x\ty\n1\t10\n\t20\n2", "line 3: the cell for `x[1]` is blank"),
        ("x y\n1\n2 20\n3", "line 2: a cell is blank: it has 1 value, where 2 columns go on"),
        ("x,y\n1,\n2,\n3,\n4,", "line 2: the cell for `y[0]` is blank"),
        ("x,y\n1,234,10\n2,", "line 2: `10` is extra"),
        ("x,y\n1,NA\n2,20", "`NA` for `y[0]` stands for a missing number"),
        (",x,y\n0,,\n1,1,10\n2,2,20", "line 2: the cell for `x[0]` is blank"),
        (",0\n0,1\n1,\n2,2\n3,3\n4,4", "line 3: it has 0 values under 1 column"),
    ] {
        assert_refused(text("x[2], y[2]", table), message);
    }
    assert_refused(text("a, b", "a,b\n1,\n2,"), "the cell for `b` is blank");
    assert_refused(text("v[2]", "v\n1\n\"\"\n3"), "line 3: the cell for `v[1]` is blank");
    assert_refused(text("v[3]", "v\n1\n\n3"), "line 3 holds no value");
}

#[test]
fn a_table_has_one_separator() {
    let decimal_comma = "line 2: the value `1,5` for `a` is a fraction with a decimal comma";
    for table in ["a;b\n1,5;", "a;b\n1,5", "a\tb\n1,5\t", "a,b\n\"1,5\","] {
        assert_refused(text("a, b", table), decimal_comma);
    }
    assert_refused(text("a", "a\n1,5"), decimal_comma);
    assert_refused(text("a, b", "a;b\n1,000;"), "thousands separator");
    assert_refused(text("a, b", "a,b\n1 234,"), "thousands separator");
    assert_refused(text("a, b", "a,b\n1;5"), "use one separator throughout");
    assert_refused(text("v[3]", "v\n1,5\n2"), "`1,5` for `v[0]` is a fraction");
    assert_eq!(text("v[2]", "v\n168,0\n32,0"), Ok(vec![168, 32]));
    for list in ["v\n1,2,3,4", "v\n1 2\n3 4", "v\n1, 2\n3, 4", "v\n1,2,\n3,4,", "v,,,\n1,2,3,4"] {
        assert_eq!(text("v[4]", list), Ok(vec![1, 2, 3, 4]), "{list:?}");
    }
}

#[test]
fn a_name_may_differ_in_case_or_normal_form_where_it_fits_one_input() {
    assert_eq!(text("größe, é", "E\u{301},GRÖSSE\n2,1"), Ok(vec![1, 2]));
    assert_eq!(text("n, N", "N,n\n2,1"), Ok(vec![1, 2]));
    assert_eq!(text("é, É", "E\u{301},e\u{301}\n2,1"), Ok(vec![1, 2]));
    assert_refused(text("ab, AB", "Ab,AB\n1,2"), "did you mean `ab` or `AB`?");
}

#[test]
fn faults_in_a_header_are_named() {
    for (table, message) in [
        ("a,v,c\n1,2,3,4,5", "no input is named `c`; the program's inputs are a, v[3], b"),
        ("# a,v,c\n1,2,3,4,5", "no input is named `c`"),
        ("Results\na,v,b,note\n1,2,3,ok", "line 2: no input is named `note`"),
        ("a,1\nb,2", "names in a row above the values"),
        (",0\nb,1\na,2\nv,3\nv,4\nv,5", "line 2: `b` names a row"),
        (",0,1\n0,1,2\n1,3,4", "the columns have no names"),
        ("a,v\n1,2,3,4", "the column for `b` is missing"),
        ("a,v,v[1],b\n1,2,3,4,5", "names `v[1]` twice"),
        ("a,v[3],b\n1,2,3,4,5", "`v[3]` is out of range"),
        ("a[0],v,b\n1,2,3,4,5", "`a` is not an array"),
        ("a,,v,b\n0,1,2,3", "line 2: `1` is extra"),
        ("a,v,b\n1,2,3\n4,5,6", "line 3: `4` is extra"),
        ("a,v,b\n1,2,3\n,4,", "the value for `v[2]` is missing"),
        ("a,v,b\nm,kg,s\n1,2,3", "line 2: the value `m` for `a` is not an integer"),
    ] {
        assert_refused(text(USUAL, table), message);
    }
}

/// Moving one cell of a good table to a blank place keeps the count of values right.
#[test]
fn a_random_table_is_read_and_no_cell_of_it_can_be_moved() {
    let mut random = fastrand::Rng::with_seed(2);
    let mut moved = 0;
    for _ in 0..500 {
        let lengths: Vec<usize> = (0..random.usize(2..5)).map(|_| random.usize(1..5)).collect();
        let names: Vec<_> = (0..lengths.len()).map(|column| format!("c{column}")).collect();
        let declared = names.iter().zip(&lengths).map(|(name, length)| format!("{name}[{length}]"));
        let declarations = declared.collect::<Vec<_>>().join(", ");
        let mut grid = vec![vec![String::new(); lengths.len()]; 5];
        let mut values = Vec::new();
        for (column, &length) in lengths.iter().enumerate() {
            for row in &mut grid[..length] {
                values.push(random.i64(-999..999));
                row[column] = values[values.len() - 1].to_string();
            }
        }
        let separator = random.choice([",", ";", "\t", ", "]).unwrap();
        let read = |grid: &[Vec<String>]| {
            let rows = [&names].into_iter().chain(grid).map(|row| row.join(separator));
            text(&declarations, &rows.collect::<Vec<_>>().join("\n"))
        };
        assert_eq!(read(&grid), Ok(values));
        let (from, to) = (random.usize(..lengths.len()), random.usize(..lengths.len()));
        if from != to {
            grid[lengths[to]][to] = std::mem::take(&mut grid[random.usize(..lengths[from])][from]);
            assert!(read(&grid).is_err(), "{declarations}: {grid:?}");
            moved += 1;
        }
    }
    assert!(moved > 200);
}
