from playwright.sync_api import expect

from tests.support.surveys import NO_DATA, catchment_m, survey


def test_a_file_is_chosen_with_its_header_and_read_another_way_in_one_click(new_page, tmp_path):
    survey(tmp_path / "valley.bil", catchment_m(), driver="EHdr", dtype="int16", nodata=NO_DATA)
    page = new_page()
    page.goto("/upload/")
    page.locator("#upload-file").set_input_files(sorted(tmp_path.glob("valley.*")))
    expect(page.get_by_text("Files used: valley.bil")).to_contain_text("valley.hdr")
    expect(page.get_by_role("button", name="Not surveyed", pressed=True)).to_be_visible()
    page.get_by_role("button", name="Sea", exact=True).click()
    expect(page.get_by_text("No-data taken for sea")).to_be_visible()
