use super::*;

fn set(declarations: &str, assignments: &str) -> Outcome {
    let fields = fields(declarations);
    let schema = Schema::inputs(Width::W16, &fields);
    let assignments: Vec<_> = assignments.split('|').map(str::to_owned).collect();
    schema.read_assignments(&assignments).map(|words| schema.numbers(&words))
}

#[test]
fn assignments_are_read_and_their_faults_are_named() {
    assert_eq!(set(USUAL, "b=500|a=10|v=2,-1,4"), Ok(VALUES.to_vec()));
    assert_eq!(set(USUAL, "b = 500.0|a=0xA|v=[2, -1, 4]"), Ok(VALUES.to_vec()));
    for (assignments, message) in [
        ("a=1,234", "thousands separator"),
        ("a=1,0", "two values in one"),
        ("a=", "the value for `a` is empty"),
        ("a=1|a=1", "`a` is given twice"),
        ("v=1,2,3,4", "`v` takes 3 values, but has 4"),
        ("a=1,b=2", "a `--set` of its own"),
        ("v[0]=1", "the whole array at once, like `--set v=1,2,3`"),
        ("a[0]=1", "no input is named `a[0]`"),
        ("a", "has no `=`"),
    ] {
        assert_refused(set(USUAL, assignments), message);
    }
}

#[test]
fn a_matrix_is_one_list_or_pasted_with_its_brackets() {
    for value in ["1,2,3,4,5,6", "[[1, 2, 3], [4, 5, 0x6]]", "{{1,2,3},{4,5,6}}"] {
        assert_eq!(set("m[2][3]", &format!("m={value}")), Ok(vec![1, 2, 3, 4, 5, 6]), "{value}");
    }
    assert_refused(set("m[2][3]", "m=[[1,2],[3,4],[5,6]]"), "transpose");
    assert_refused(set("m[2][3]", "m=[[1,2,3],[4,5,6]"), "brackets or commas for `m` are amiss");
}

#[test]
fn hex_and_text_give_a_byte_for_each_element() {
    assert_eq!(set("k[3]: u8", "k=hex:00fF10"), Ok(vec![0, 255, 16]));
    assert_eq!(set("k[3]", "k=hex:00 ff:10"), Ok(vec![0, 255, 16]));
    assert_eq!(set("k[1][2]: i8", "k=hex:0x7f80"), Ok(vec![127, -128]));
    assert_eq!(set("s[6]: u8", "s=text: é="), Ok(vec![32, 0xc3, 0xa9, 61, 0, 0]));
    assert_eq!(set("s[1]", "s=text:"), Ok(vec![0]));
    for (declaration, assignment, message) in [
        ("k[3]: u8", "k=hex:00ff", "`k` takes 3 bytes, one for each element, but has 2"),
        ("k[2]", "k=hex:00112233", "write wider words as numbers"),
        ("k[2]: u8", "k=hex:00f", "is not hex; write two digits for each byte"),
        ("k[2]: u8", "k=hex:+1é", "is not hex"),
        ("k[2]: u4", "k=hex:0f10", "`0x10` for `k[1]` does not fit u4"),
        ("s[2]: u8", "s=text:abc", "`s` takes 2 bytes, one for each element, but has 3"),
        ("s[2]: u8", "s=text:a|s=text:b", "`s` is given twice"),
    ] {
        assert_refused(set(declaration, assignment), message);
    }
}
