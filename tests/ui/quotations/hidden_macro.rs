use conctype::lang::expr;

fn main() {
    conctype::__private::quotation!(1 + 2);
    expr!(if_this_is_no_quotation_name_the_quotations_in_the_concrete_attribute ());
}
